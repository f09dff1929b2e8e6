import socket

import pytest

from gearhouse.extract.errors import ClusterError, PageFailedError
from gearhouse.extract.runner import cluster, page_reader
from gearhouse.extract.runner.page_reader import PageReader
from tests.extract.reader_samples import write_pdf
from tests.extract.runner import faulty_pages
from tests.extract.runner.cluster import dask_cluster  # noqa: F401

pytestmark = pytest.mark.slow


def test_cluster_reads_like_this_machine_whatever_dies(dask_cluster, tmp_path, monkeypatch):  # noqa: F811
    path = write_pdf(tmp_path / "ratings.pdf", pages=12, password="secret")
    with PageReader(workers=1) as reader:
        local = list(reader.read(path, password="secret"))
    monkeypatch.setattr(cluster, "_PIECE_BYTES", 3000)
    with PageReader(scheduler=dask_cluster.address) as reader:
        monkeypatch.setattr(page_reader, "read_page", faulty_pages.crash_on_page_2)
        with pytest.raises(PageFailedError, match=r"ratings\.pdf, page 2: it crashed"):
            list(reader.read(path, pages=[1, 2, 3], password="secret"))

        monkeypatch.setattr(page_reader, "read_page", faulty_pages.slowly)
        pages = reader.read(path, password="secret")
        first = next(pages)
        path.unlink()  # the workers never had it by its path
        dask_cluster.kill_worker()
        assert [first, *pages] == local

        other = write_pdf(tmp_path / "other.pdf")
        with monkeypatch.context() as patch, pytest.raises(ClusterError, match="another version of gearhouse"):
            patch.setattr(cluster, "source_version", lambda: "older")
            list(reader.read(other))

        dask_cluster.kill_worker()
        monkeypatch.setattr(cluster, "NO_WORKER_SECONDS", 1)
        with pytest.raises(ClusterError, match="has had no worker"):
            list(reader.read(other))


def test_unreachable_scheduler_is_named(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.5)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with PageReader(scheduler=address) as reader, pytest.raises(ClusterError, match=f"cannot reach .* {address}"):
            list(reader.read(write_pdf(tmp_path / "ratings.pdf")))

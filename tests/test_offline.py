"""No command makes a network call, or leaves a file in the user's home. Native libraries count too.

The commands run in a network namespace that has only its own loopback, so nothing can leave. There strace records each
attempt, and fails every `connect`, since a socket with a path would lead out to the machine's resolver.
"""

import os
import re
import select
import shlex
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import chdir

import psutil
import pytest

from gearhouse.cli import cli
from gearhouse.extract.runner.choose_reader import ocr_is_installed
from tests.extract.reader_samples import scanned, write_pdf
from tests.helpers import RATINGS_RECIPE, command, rating_text, write_catalog

pytestmark = pytest.mark.slow

DUTY = "--n1-rpm 1450 --torque-nm 300"
UNIT = f"--catalog acme --model A1 --ratio 10.1 {DUTY}"
TOUR = [
    "init other --empty",
    "add scan.pdf --catalog scan",
    "sync",
    "tables text.pdf --reader pdfplumber --overlay overlays",
    "tables text.pdf --reader camelot --setting flavor=lattice",
    "explain text.pdf",
    "status",
    "sql 'from ratings'",
    f"select --n2-rpm 144 {DUTY}",
    f"verify {UNIT}",
    f"substitutes {UNIT}",
    "diff acme",
    "export sheets --format xlsx",
    "report",
    "remove acme r1 --yes",
    "rename acme brix",
]
PAGES = ["/", "/catalogs/scan", "/catalogs/scan/page", "/catalogs/scan/picture", "/api/v1/openapi.json"]

HOLD_NAMESPACE = """
import fcntl, socket, struct, sys
fcntl.ioctl(socket.socket(), 0x8914, struct.pack("16sH22x", b"lo", 1))  # SIOCSIFFLAGS, IFF_UP
print("ready", flush=True)
sys.stdin.read()
"""
CALL_OUT = """
import socket, sys
address = "127.0.0.1", int(sys.argv[1])
socket.socket().connect_ex(address)
socket.socket(type=socket.SOCK_DGRAM).sendto(b"hello", address)
socket.socket(socket.AF_UNIX).connect_ex("listener")
"""
FETCH = "import sys, urllib.request\nfor address in sys.argv[1:]: urllib.request.urlopen(address).read()"


class Enclosure:
    def __init__(self, holder, folder):
        self.folder, self._home, self._trace = folder, folder / "home", folder / "trace"
        self._home.mkdir()
        self._enter = ["nsenter", f"--target={holder}", "--user", "--net", "--preserve-credentials"]
        # Nothing is inherited: a library may keep quiet where it sees `CI`, or a switch that the developer has set.
        self._environment = {"PATH": os.environ["PATH"], "HOME": str(self._home), "TMPDIR": str(self._home)}

    def start(self, *arguments, traced=True):
        strace = ["strace", "-f", "--seccomp-bpf", "-o", self._trace, "--trace=connect,sendto,sendmsg,sendmmsg"]
        started = [*self._enter, *([*strace, "--inject=connect:error=ENETUNREACH"] if traced else []), *arguments]
        pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
        return subprocess.Popen(started, cwd=self.folder, env=self._environment, text=True, **pipes)

    def run(self, *arguments, traced=True):
        with self.start(*arguments, traced=traced) as process:
            said = process.communicate(timeout=300)[1]
        assert process.returncode in (0, 1) and "Traceback" not in said, said

    def reached(self):
        """The addresses that the last traced command tried, and the files that are left in the home."""
        calls = re.findall(r"sa_family=AF_INET[^}]*", self._trace.read_text(errors="replace"))
        return calls + [str(path.relative_to(self._home)) for path in self._home.rglob("*")]


@pytest.fixture
def enclosure(tmp_path):
    unshare = ["unshare", "--map-root-user", "--net"]
    has_tools = all(map(shutil.which, ("strace", "unshare", "nsenter")))
    if not os.environ.get("CI") and not (has_tools and subprocess.run([*unshare, "true"]).returncode == 0):
        pytest.skip("needs strace, and the right to make a network namespace")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([*unshare, sys.executable, "-c", HOLD_NAMESPACE], **pipes) as holder:
        assert holder.stdout.readline() == b"ready\n"
        enclosure = Enclosure(holder.pid, tmp_path)
        prove_closed(enclosure)
        yield enclosure


def prove_closed(enclosure):
    """Calls to listeners of our own are seen, and do not arrive."""
    with (
        socket.create_server(("127.0.0.1", 0)) as stream,
        socket.socket(type=socket.SOCK_DGRAM) as datagrams,
        socket.socket(socket.AF_UNIX) as named,
        chdir(enclosure.folder),  # a socket's path must be short
    ):
        datagrams.bind(stream.getsockname())
        named.bind("listener")
        named.listen()
        enclosure.run(sys.executable, "-c", CALL_OUT, str(stream.getsockname()[1]))
        assert len(enclosure.reached()) == 2
        assert select.select([stream, datagrams, named], [], [], 0)[0] == []


def browse(enclosure):
    with enclosure.start(*command("serve", "--no-browser")) as tracer:
        try:
            address = re.search(r"http://[^/]+", tracer.stderr.readline())[0]
            enclosure.run(sys.executable, "-c", FETCH, *(address + page for page in PAGES), traced=False)
        finally:
            for server in psutil.Process(tracer.pid).children():
                server.send_signal(signal.SIGINT)
            tracer.communicate(timeout=60)


def test_the_tour_has_every_command():
    assert {line.split()[0] for line in TOUR} | {"serve"} == set(cli.list_commands(None))


@pytest.mark.skipif(not ocr_is_installed(), reason="the OCR extra is not installed")
def test_no_command_reaches_out(enclosure):
    scanned(enclosure.folder).save(enclosure.folder / "scan.pdf", resolution=200)
    write_pdf(enclosure.folder / "text.pdf")
    for release, torque in (("r1", 1000), ("r2", 900)):
        write_catalog(enclosure.folder, RATINGS_RECIPE, rating_text(torque), release=release)
    for line in TOUR:
        enclosure.run(*command(*shlex.split(line)))
        assert enclosure.reached() == [], line
    browse(enclosure)
    assert enclosure.reached() == [], "serve"
    assert list(enclosure.folder.glob(".gearhouse/ocr/*/*")), "OCR did not run"

"""`make bench`: gearhouse beside its peers, as whole processes. Name sections to run only those."""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

import pypdfium2

from benchmarks.measure import Cost, gearhouse, median_of, python
from tests.corpus import CORPUS

ROOT = Path(__file__).parents[1]
CATALOGUE = CORPUS / "pdf" / "boneng-c.pdf"
SCAN, SCAN_PAGES = CORPUS / "scans" / "yilmaz-d.pdf", 6

PDFPLUMBER = """
import pdfplumber, sys
with pdfplumber.open(sys.argv[1]) as pdf:
    for page in pdf.pages:
        page.extract_tables()
        getattr(page, "close", lambda: None)()
"""
CAMELOT = "import camelot, sys; camelot.read_pdf(sys.argv[1], pages='all', flavor='hybrid', engine='vector')"
PYPDFIUM2 = """
import pypdfium2, sys
for page in pypdfium2.PdfDocument(sys.argv[1]):
    text = page.get_textpage()
    [(text.get_text_range(index, 1), text.get_charbox(index)) for index in range(text.count_chars())]
    [each.get_bounds() for each in page.get_objects()]
"""
RAPIDOCR = """
import numpy, pypdfium2, rapidocr, sys
engine, document = rapidocr.RapidOCR(), pypdfium2.PdfDocument(sys.argv[1])
for index in range(int(sys.argv[2])):
    engine(numpy.asarray(document[index].render(scale=200 / 72).to_pil()))
"""

Row = tuple[str, str, str]  # work, measured, target


@cache
def pdfplumber() -> Cost:
    return python(PDFPLUMBER, CATALOGUE)


@cache
def importing_the_checks() -> Cost:
    return median_of(3, lambda: python("import great_expectations"))


def against_that_import(ours: Cost) -> str:
    return f"{ours}: {ours.seconds / importing_the_checks().seconds:.1f} times `import great_expectations`"


def first_add(scratch: Path, file: Path) -> Cost:
    return gearhouse("add", file, "--catalog", "boneng-c", "--workers", 2, "-w", tempfile.mkdtemp(dir=scratch))


def reading(scratch: Path) -> Iterator[Row]:
    ours = median_of(3, lambda: gearhouse("tables", CATALOGUE, "--workers", 1, "--format", "json"))
    yield "`tables`, 81 pages, one worker", str(ours), ""
    floor = median_of(3, lambda: python(PYPDFIUM2, CATALOGUE))
    slower = f"{floor}: ours takes {ours.seconds / floor.seconds:.1f} times that"
    yield "against every character and object box through pypdfium2", slower, "2.5 times"
    peers = [("pdfplumber", pdfplumber(), "5 times"), ("camelot hybrid/vector", python(CAMELOT, CATALOGUE), "12 times")]
    if interpreter := _pdfplumber_rs():
        peers.append(("pdfplumber-rs", python(PDFPLUMBER, CATALOGUE, interpreter=interpreter), ""))
    for name, peer, target in peers:
        yield f"against {name}", f"{peer}: ours is {peer.seconds / ours.seconds:.1f} times as fast", target


def adding(scratch: Path) -> Iterator[Row]:
    ours = median_of(3, lambda: first_add(scratch, CATALOGUE))
    speed = f"{pdfplumber().seconds / ours.seconds:.1f} times as fast as pdfplumber's extraction ({pdfplumber()})"
    yield "First `add`, checks included, two workers", f"{ours}: {speed}", "2 times"


def one_page(scratch: Path) -> Iterator[Row]:
    with pypdfium2.PdfDocument.new() as single, pypdfium2.PdfDocument(CATALOGUE) as whole:
        single.import_pages(whole, [10])
        single.save(file := scratch / "one-page.pdf")
    gearhouse("init", empty := scratch / "empty", "--empty")
    yield '`python -c "import great_expectations"`', str(importing_the_checks()), ""

    def add() -> Cost:
        return gearhouse(
            "add", file, "--draft", "-w", shutil.copytree(empty, Path(tempfile.mkdtemp(dir=scratch)) / "copy")
        )

    yield "`add` of one page, drafted, to an empty workspace", against_that_import(median_of(3, add)), "1.3 times"


def scans(scratch: Path) -> Iterator[Row]:
    one, two = (gearhouse("tables", SCAN, "--pages", f"1-{SCAN_PAGES}", "--workers", count) for count in (1, 2))
    ours, theirs = one.cpu_seconds / SCAN_PAGES, python(RAPIDOCR, SCAN, SCAN_PAGES).cpu_seconds / SCAN_PAGES
    less = f"{theirs / ours:.1f} times less than RapidOCR's defaults ({theirs:.1f} s)"
    yield "CPU a scanned page", f"{ours:.1f} s, {one.megabytes:.0f} MB: {less}", "7 times"
    yield "Scanned pages, two workers against one", f"{one.seconds / two.seconds:.2f} times as fast", "1.7 times"


def quick(scratch: Path) -> Iterator[Row]:
    workspace = scratch / "quick"
    gearhouse("init", workspace)
    gearhouse("add", CATALOGUE, "-w", workspace)
    floor = median_of(11, lambda: python("import duckdb"))
    yield '`python -c "import duckdb"`', str(floor), ""
    for arguments in (
        ["sync"],
        ["sql", "select count(*) from ratings"],
        ["select", "--n1-rpm", 1450, "--n2-rpm", 150, "--torque-nm", 3000],
    ):
        ours = median_of(11, lambda arguments=arguments: gearhouse(*arguments, "-w", workspace))
        work = "`sync` with nothing changed" if arguments == ["sync"] else f"`{arguments[0]}`"
        yield (
            work,
            f"{ours}: {ours.seconds / floor.seconds:.1f} times that",
            f"{5 if arguments[0] == 'select' else 4} times",
        )


def library(scratch: Path) -> Iterator[Row]:
    from tests.specimens import gsm_rxo_tr

    workspace = scratch / "library"
    for number in range(100):
        shutil.copytree(ROOT / "catalogs_raw" / "gsm-rxo-tr", workspace / "catalogs_raw" / f"maker-{number}")
    yield "First `sync` of 100 catalogues (copies of one, read once)", str(gearhouse("sync", "-w", workspace)), ""
    yield "`sync` with nothing changed, among 100", str(median_of(5, lambda: gearhouse("sync", "-w", workspace))), ""

    def edit_recipe() -> None:
        with (workspace / "catalogs_raw/maker-7/recipe.yaml").open("a") as recipe:
            recipe.write("# edited\n")

    def add_release() -> None:
        gsm_rxo_tr.build(workspace / "catalogs_raw/maker-8/next.pdf", rearranged=True)

    def cached_pages() -> set[tuple[Path, int]]:
        files = (path for path in (workspace / ".gearhouse/pages").rglob("*") if path.is_file())
        return {(path, path.stat().st_mtime_ns) for path in files if "count" not in path.name}

    for work, change, target in (("one recipe edit", edit_recipe, "1.6 times"), ("one new release", add_release, "")):
        change()
        before = cached_pages()
        ours = gearhouse("sync", "-w", workspace)
        done = f"{len(cached_pages() - before)} pages read, {ours.messages.count(': published')} release checked"
        yield f"`sync` after {work}, among 100", f"{against_that_import(ours)}; {done}", target


def scaling(scratch: Path) -> Iterator[Row]:
    with pypdfium2.PdfDocument.new() as tenfold:
        for _ in range(10):
            with pypdfium2.PdfDocument(CATALOGUE) as original:
                tenfold.import_pages(original)
        tenfold.save(scratch / "tenfold.pdf")
    commands: dict[str, Callable[[Path], Cost]] = {
        "tables": lambda file: gearhouse("tables", file, "--workers", 2, "--format", "json"),
        "add": lambda file: first_add(scratch, file),
    }
    for name, command in commands.items():
        small, large = command(CATALOGUE), command(scratch / "tenfold.pdf")
        growth = (
            f"{large.seconds / small.seconds:.1f} times the time, {large.megabytes / small.megabytes:.2f} the memory"
        )
        yield f"`{name}`, 810 pages against 81", f"{large}: {growth}", f"11 and {1.3 if name == 'add' else 1.5} times"


def selecting(scratch: Path) -> Iterator[Row]:
    from benchmarks import selection

    yield from selection.rows(scratch)


def long_lists(scratch: Path) -> Iterator[Row]:
    gearhouse("init", workspace := scratch / "lists")
    costs = []
    for count in (2_000, 100_000):
        lines = (f"1450,{70 + number % 900 / 4},{500 + number * 7919 % 9000}\n" for number in range(count))
        (file := scratch / "duties.csv").write_text("n1_rpm,n2_rpm,torque_nm\n" + "".join(lines))
        costs.append(gearhouse("select", "--duty", file, "--format", "csv", "-w", workspace, exits=(0, 1)))
    few, many = costs
    measured = f"{many.cpu_seconds:.0f} s of CPU, {many.megabytes:.0f} MB: {many.megabytes / few.megabytes:.2f} times"
    yield "`select`, 100,000 duties from a file", f"{measured} the memory of 2,000", "Rows stream, in flat memory"


def serving(scratch: Path) -> Iterator[Row]:
    from benchmarks import clients

    yield from clients.rows(scratch)


def _pdfplumber_rs() -> Path | None:
    """It takes pdfplumber's import name, so it needs an environment of its own."""
    interpreter = ROOT / "build" / "pdfplumber-rs" / "bin" / "python"
    if not interpreter.exists():
        subprocess.run([sys.executable, "-m", "venv", interpreter.parents[1]], check=True)
    if subprocess.run([interpreter, "-m", "pip", "install", "-q", "pdfplumber-rs"], capture_output=True).returncode:
        print("pdfplumber-rs could not be installed, and is left out", file=sys.stderr)
        return None
    return interpreter


def main(wanted: list[str]) -> None:
    if not CORPUS.is_dir():
        sys.exit(f"The benchmark needs the corpus in {CORPUS}")
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| work | measured | target |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        for section in (reading, adding, one_page, scans, quick, library, scaling, selecting, long_lists, serving):
            if section.__name__ in (wanted or [section.__name__]):
                for row in section(Path(scratch)):
                    print("| " + " | ".join(row) + " |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])

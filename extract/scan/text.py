"""Which ink on a page is worth reading, and the words that it gives. In pixels."""

import re
from dataclasses import replace
from functools import partial

from ..model import UNREADABLE
from ..primitives import Word
from .blots import Blot, is_between, tight_clusters
from .glyph_runs import GlyphRun, find_glyph_runs
from .ink import Pixels
from .known_digits import KnownDigits
from .words import ASCENT, DESCENT, DIGIT_HEIGHT, read_run, read_run_by

# Confidences.
_CONFIDENT = 0.85  # a run read this well vouches for others in its row and column
_LEGIBLE = 0.72  # good enough to keep, though not to vouch for others
_LEGIBLE_FIGURE = 0.45  # a doubtful figure is better reported than dropped
_NO_ICON = 0.9  # the model makes a letter of any shape, but is seldom this sure of it

# Counts.
_FEW = 60  # so many stray runs are cheap to read; more suggest a drawing
_PROBES = 24  # runs read first, to learn whether the page has text at all
_SPREAD_ROUNDS = 4  # each reads the runs in line with those read before
_MOST_ICON_LETTERS = 3  # a longer reading is large print
_MOST_NOISE_GLYPHS = 3  # a few blots line up by chance, and are no lost text
_LEAST_TURNED_LETTERS = 3  # shorter readings come by chance from columns of digits

# Shares.
_LEAST_CONFIDENT_PROBES = 0.15  # with fewer, the page is a photograph or in an unknown script
_LEAST_READ = 0.5  # of the glyphs; the model passes over those that it does not know
_LEAST_TURNED_READ = 0.7  # of the glyphs; stricter, since turned text is the exception
_LEAST_TURNED = 0.4  # of the glyphs; wide letters and loose ones do not show their turn

# In digit heights of the page.
_LEAST_STRAY_HEIGHT = 0.6  # smaller runs that line up with nothing are dirt
_LEAST_ICON_HEIGHT = 1.8  # taller than a glyph with its scripts
_COLUMN_REACH = 6  # spans a few rows, since cells may be empty
_SHORTEST_DASH = 0.25  # longer than a point
_LONGEST_DASH = 3  # anything longer is a rule
_THICKEST_DASH = 0.3  # anything thicker is a smudge or a symbol

# In heights of the neighbouring runs.
_SMALL_LETTER = 0.82  # between this and a capital, the model's choice stands
_CAPITAL_LETTER = 0.92  # as tall as the digits of the row, or nearly
_ALIKE_HEIGHTS = (0.5, 1.6)  # one table mixes small letters, digits and brackets
_ROW_SLACK = 0.5  # baselines further apart belong to different rows

# In font sizes.
_USUAL_SIZES = (0.75, 1.25)  # the mix of glyphs alone sways a measurement this far
_FOOTNOTE_GAP = 0.8  # a mark further off stands in a cell of its own
_FOOTNOTE_RISES = (0.12, 0.6)  # off the baseline, yet short of the line above
_DASH_SLACK = 0.22  # keeps out points and underlines, which lie lower

# Ratios and powers.
_DASH_FLATNESS = 1.4  # width to height; a point is round
_UPRIGHT_GLYPH = 0.9  # height to width; most glyphs are higher than wide when the right way up
_CONFIDENCE_POWER = 4  # a short sure reading beats a long doubtful one


def read_words(ink: Pixels, runs: list[GlyphRun], unit: float) -> tuple[list[Word], int]:
    """The words, and how many runs that look like text could not be read.

    Regular runs are read first, the rest only if in line with text: so drawings and photographs cost little.
    """
    read = partial(read_run_by, KnownDigits(), ink)
    readings: dict[GlyphRun, list[Word]] = {}
    regular = [run for run in runs if run.is_regular]
    batch = regular[:: max(1, len(regular) // _PROBES)]
    readings.update((run, read(run)) for run in batch)
    batch = regular if sum(map(_is_confident, readings.values())) >= _LEAST_CONFIDENT_PROBES * len(readings) else []
    sure: list[GlyphRun] = []
    for _ in range(_SPREAD_ROUNDS):
        readings.update((run, read(run)) for run in batch if run not in readings)
        sure = [run for run, words in readings.items() if _is_confident(words)]
        batch = [run for run in runs if run not in readings and (_in_row(run, sure) or _in_column(run, sure, unit))]

    rest = [run for run in runs if run not in readings and run.height >= _LEAST_STRAY_HEIGHT * unit]
    if sure and len(rest) <= _FEW:
        readings.update((run, words) for run in rest if _is_confident(words := read(run)))

    figures = [run for run in sure if re.fullmatch(r"[\d.,]+", readings[run][0].text)]
    found: list[Word] = []
    illegible = 0
    for run, words in readings.items():
        if _is_icon(run, words, unit):
            continue
        if _is_confident(words) or _is_legible(words, run):
            found += _in_true_case(words, run, sure)
        elif _in_row(run, sure if run.is_regular else figures) and _in_column(run, figures, unit):
            # Where a figure should stand, a gap would pass for an empty cell.
            found += words or [_placed(UNREADABLE, run.box, run.box.middle, unit, 0.0)]
        else:
            found += [word for word in words if re.search(r"\d", word.text) and _is_confident([word])]
            illegible += run.is_regular and len(run.glyphs) > _MOST_NOISE_GLYPHS
    return found, illegible


def _is_confident(words: list[Word]) -> bool:
    letters = sum(len(word.text) for word in words)
    has_text = any(character.isalnum() for word in words for character in word.text)
    return has_text and sum((word.confidence or 0) * len(word.text) for word in words) >= _CONFIDENT * letters


def _is_icon(run: GlyphRun, words: list[Word], unit: float) -> bool:
    """Taller than the text and off any baseline, and the model is none too sure of the little it made of it."""
    tall = run.box.height > _LEAST_ICON_HEIGHT * unit and not run.is_regular
    short = sum(len(word.text) for word in words) <= _MOST_ICON_LETTERS
    return tall and short and any((word.confidence or 0) < _NO_ICON for word in words)


def _is_legible(words: list[Word], run: GlyphRun) -> bool:
    letters = sum(len(word.text) for word in words)
    if letters < _LEAST_READ * len(run.glyphs) and not any(word.text >= "\u2e80" for word in words):
        return False  # a script that the model lacks
    if any(
        re.search(r"\d[.,]?\d|^[A-Za-z][\dA-Z]$", word.text) and (word.confidence or 0) > _LEGIBLE_FIGURE
        for word in words
    ):
        return True
    return letters > 0 and sum((word.confidence or 0) * len(word.text) for word in words) >= _LEGIBLE * letters


def _in_true_case(words: list[Word], run: GlyphRun, sure: list[GlyphRun]) -> list[Word]:
    """`c` and `C` differ only in size, which the model cannot see in a symbol that stands alone."""
    if len(words) != 1 or not re.fullmatch(r"[CcSsVvWwXxZz]\d?", words[0].text):
        return words
    row = [other.height for other in sure if other is not run and _in_row(run, [other])]
    if len(row) < 2:
        return words
    share = run.glyphs[0].height / sorted(row)[3 * len(row) // 4]
    text = words[0].text
    cased = text.lower() if share < _SMALL_LETTER else text.upper() if share > _CAPITAL_LETTER else text
    return [replace(words[0], text=cased)]


def _alike(one: GlyphRun, other: GlyphRun) -> bool:
    return is_between(one.height, _ALIKE_HEIGHTS, other.height)


def _in_row(run: GlyphRun, others: list[GlyphRun]) -> bool:
    return any(
        abs(other.baseline - run.baseline) <= _ROW_SLACK * other.height and _alike(run, other) for other in others
    )


def _in_column(run: GlyphRun, others: list[GlyphRun], unit: float) -> bool:
    return any(
        other.box.x0 < run.box.x1
        and run.box.x0 < other.box.x1
        and abs(other.baseline - run.baseline) <= _COLUMN_REACH * unit
        and _alike(run, other)
        for other in others
    )


def _placed(text: str, box: Blot, middle: float, unit: float, confidence: float) -> Word:
    size = unit / DIGIT_HEIGHT
    baseline = middle + unit / 2
    return Word(text, box.x0, baseline - ASCENT * size, box.x1, baseline + DESCENT * size, size, confidence=confidence)


def evened(word: Word, unit: float) -> Word:
    """Brackets, accents and small letters sway the measured size; text near the page's usual size has that size."""
    size = unit / DIGIT_HEIGHT
    if not is_between(word.size, _USUAL_SIZES, size):
        return word
    baseline = word.bottom - DESCENT * word.size
    return replace(word, top=baseline - ASCENT * size, bottom=baseline + DESCENT * size, size=size)


def with_footnotes_attached(words: list[Word]) -> list[Word]:
    """A raised `1)` that stands a little off its word is that word's mark all the same."""
    kept = []
    for word in words:
        hosts = [
            host
            for host in (words if re.fullmatch(r"\d\)", word.text) else ())
            if 0 <= word.x0 - host.x1 <= _FOOTNOTE_GAP * host.size
            and is_between(host.bottom - word.bottom, _FOOTNOTE_RISES, host.size)
        ]
        if hosts:
            hosts[0].marks += (word.text,)
        else:
            kept.append(word)
    return kept


def lone_dashes(specks: list[Blot], words: list[Word], unit: float) -> list[Word]:
    """A flat speck at mid-height in a row of text. The model would pass over it."""
    dashes = []
    for speck in specks:
        if (
            speck.width >= max(_DASH_FLATNESS * speck.height, _SHORTEST_DASH * unit)
            and speck.width <= _LONGEST_DASH * unit
            and speck.height <= _THICKEST_DASH * unit
        ):
            row = [
                word for word in words if abs(word.bottom - 0.5 * word.size - speck.middle) <= _DASH_SLACK * word.size
            ]
            if row and not any(word.x0 < speck.x1 and speck.x0 < word.x1 for word in row):
                nearest = min(row, key=lambda word: abs(word.x0 - speck.x0))
                dashes.append(Word("-", speck.x0, nearest.top, speck.x1, nearest.bottom, nearest.size, confidence=1.0))
    return dashes


def take_turned_words(ink: Pixels, blots: list[Blot], unit: float) -> tuple[list[Word], list[Blot]]:
    """Words that run up or down an upright page, as narrow headers do, and the blots that remain."""
    level = {blot for cluster in tight_clusters(blots, unit) if len(cluster) > 2 for blot in cluster}
    turned = [blot.transposed() for blot in blots if blot not in level]
    seeds = {
        blot
        for cluster in tight_clusters(turned, unit)
        if len(cluster) > 2
        and sum(blot.height > _UPRIGHT_GLYPH * blot.width for blot in cluster) >= _LEAST_TURNED * len(cluster)
        for blot in cluster
    }
    if not seeds:
        return [], blots
    words: list[Word] = []
    used: set[Blot] = set()
    for run in find_glyph_runs(turned, [], unit)[0]:
        if sum(glyph in seeds for glyph in run.glyphs) < _LEAST_TURNED * len(run.glyphs):
            continue
        found = max((_read_turned(ink, run, turn) for turn in (270, 90)), key=_score)
        least_letters = max(_LEAST_TURNED_LETTERS, _LEAST_TURNED_READ * len(run.glyphs))
        if _is_confident(found) and sum(len(word.text) for word in found) >= least_letters:
            words += found
            used.update(blot.transposed() for blot in run.glyphs + run.specks)
    return words, [blot for blot in blots if blot not in used]


def _score(words: list[Word]) -> float:
    return sum((word.confidence or 0) ** _CONFIDENCE_POWER * len(word.text) for word in words)


def _read_turned(ink: Pixels, run: GlyphRun, turn: int) -> list[Word]:
    """`run` is transposed, which is a quarter turn and a mirror image: undo the mirror."""
    height, width = ink.shape

    def upright(b: Blot) -> Blot:
        if turn == 270:
            return Blot(height - b.x1, b.top, height - b.x0, b.bottom)
        return Blot(b.x0, width - b.bottom, b.x1, width - b.top)

    view = ink.T[:, ::-1] if turn == 270 else ink.T[::-1]
    words = read_run(view, GlyphRun([upright(b) for b in run.glyphs], [upright(b) for b in run.specks]))
    if turn == 270:
        return [replace(w, x0=w.top, top=height - w.x1, x1=w.bottom, bottom=height - w.x0, turn=turn) for w in words]
    return [replace(w, x0=width - w.bottom, top=w.x0, x1=width - w.top, bottom=w.x1, turn=turn) for w in words]

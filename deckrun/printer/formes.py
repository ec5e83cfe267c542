"""A WRITE statement as a *forme*: what it prints for zeros, and the *gaps* where its numbers go."""

import struct
from functools import lru_cache
from operator import mul

import numpy as np
from numpy.typing import NDArray

from deckrun.formats import Edit, Format
from deckrun.kernels import in_engine
from deckrun.printer.lines import on_paper
from deckrun.printer.numerals import BLANK, MOST_DIGITS, MOST_SHIFT, ZERO
from deckrun.printer.pages import GAP, MARGIN, UNSET, Column, Page, set_page
from deckrun.results import Table


class Forme:
    """One statement, ready for its ``count`` numbers. ``gaps`` are rows of GAP."""

    __slots__ = ("count", "gaps", "pack", "text")

    def __init__(self, text: bytes, gaps: bytes = b"", count: int = 0) -> None:
        self.text, self.gaps, self.count = text, gaps, count
        self.pack = struct.Struct(f"{count}d").pack


@lru_cache(maxsize=1024)
def forme_of(form: Format, count: int, asa: bool) -> Forme | None:
    """None if the statement has A fields."""
    text, gaps, in_column_one = bytearray(), [], True
    for step in form.plan(count):
        is_control = in_column_one and not asa
        if isinstance(step, str):
            text += (on_paper(step) if is_control else step).encode()
            in_column_one = step == "\n" or (in_column_one and not step)
        elif step.letter == "A":
            return None
        else:
            zero, gap = _field_of(step, is_control)
            text += zero
            gaps.append((len(text), *gap))
            in_column_one = False
    return Forme(bytes(text), np.array(gaps, GAP).tobytes(), count)


@lru_cache(maxsize=256)
def _field_of(edit: Edit, lost_column: bool) -> tuple[bytes, tuple[float, ...]]:
    """What a field prints for zero, and its row of GAP but for where it ends."""
    zero = edit._replace(scale=0).write(0.0).encode()[lost_column:]
    spare = len(zero) - {"I": 1, "F": edit.decimals + 2, "E": edit.decimals + 6}[edit.letter]
    if abs(edit.decimals + edit.scale) > MOST_SHIFT or (edit.letter == "E" and edit.scale):
        spare = -1  # the kernels cannot do these, so nothing fits
    limits = [10.0 ** min(len(zero) - sign, MOST_DIGITS) if spare >= sign else 0.0 for sign in (0, 1)]
    blanks = bytes((ZERO - BLANK) * (each == BLANK) for each in zero.rjust(MARGIN)[-MARGIN:])
    return zero, (ord(edit.letter), *edit[1:], lost_column, *limits, *struct.unpack("<2q", blanks))


def typeset(formes: list[Forme], counts: list[int], values: NDArray[np.float64]) -> memoryview:
    """What these statements print, each written so many times, taking the values in turn."""
    text = bytearray().join([bytes(MARGIN), *map(mul, [forme.text for forme in formes], counts)])
    if len(values):
        numbers, gaps, once = _gathered(tuple(dict.fromkeys(formes)))
        statements = once.take(list(map(numbers.__getitem__, formes)), axis=0)
        statements[:, 3] = counts
        page, unset = Page.over(text), np.empty(len(values), UNSET)
        count = in_engine(set_page, "compiled")(page, Column.blank(), statements, gaps, values, unset)
        del page  # the text cannot grow while an array looks at it
        _set_the_rest(text, gaps, unset[:count])
    return memoryview(text)[MARGIN:]


@lru_cache(maxsize=32)  # report after report has the same statements
def _gathered(formes: tuple[Forme, ...]) -> tuple[dict[Forme, int], Table, NDArray[np.int64]]:
    """Each forme's number, all their gaps end to end, and the statement that writes each one once."""
    gaps = np.frombuffer(b"".join([forme.gaps for forme in formes]), GAP)
    statements, first_gap = [], 0
    for forme in formes:
        statements.append((len(forme.text), first_gap, forme.count, 1))
        first_gap += forme.count
    return {forme: number for number, forme in enumerate(formes)}, gaps, np.array(statements, np.int64)


def _set_the_rest(text: bytearray, gaps: Table, unset: Table) -> None:
    """From the end, since a number that reaches the column of control can lengthen its line."""
    for end, index, value in sorted(unset.tolist(), reverse=True):
        _, letter, width, decimals, scale, lost_column, *_ = gaps[index].tolist()
        field = Edit(chr(letter), width, decimals, scale).write(value)
        start = MARGIN + end - width + lost_column
        text[start : MARGIN + end] = (on_paper(field) if lost_column else field).encode()

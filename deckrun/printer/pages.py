"""The kernel that sets numbers on a page that has been printed with zeros.

It goes down one column of a table at a time, in short loops with no branches, so that the processor
works on several numbers at once.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from deckrun.kernels import lean_kernel
from deckrun.kernels.elementary import bits_of
from deckrun.printer.numerals import (
    BLANK,
    MINUS,
    UNSURE,
    digits_of,
    figure_in_exponential,
    figure_in_fixed,
    whole_part,
)
from deckrun.results import Table

WORD = 8  # bytes
MARGIN = 2 * WORD  # before a page's first character
ROWS_AT_ONCE = 128  # their text stays in the processor's nearest cache
LETTER_E, LETTER_I = b"EI"

GAP = np.dtype(
    [
        ("end", "i8"),  # bytes from the start of its statement
        ("letter", "i8"),
        ("width", "i8"),
        ("decimals", "i8"),
        ("scale", "i8"),
        ("lost_column", "i8"),  # 1 if the field begins in the column that the printer takes for control
        ("limit", "f8"),  # a figure under this fits,
        ("signed_limit", "f8"),  # and under this with a minus
        ("left_blanks", "i8"),  # its last two words, with what would make each blank a zero
        ("right_blanks", "i8"),
    ]
)
"""The place of one number in a statement."""

UNSET = np.dtype([("end", "i8"), ("gap", "i8"), ("value", "f8")])
"""A number that is left to Python, and where on the page its field ends."""

_OVERLAPPING = np.dtype([("word", "<i8")])


class Page(NamedTuple):
    """The same text twice."""

    characters: NDArray[np.uint8]
    words: Table  # row n holds the word that begins two words before character n

    @classmethod
    def over(cls, text: bytearray) -> "Page":
        words: Table = np.ndarray(len(text) - WORD + 1, _OVERLAPPING, text, strides=(1,))
        return cls(np.frombuffer(text, np.uint8, offset=MARGIN), words)


class Column(NamedTuple):
    """Room to work on some rows of one column."""

    values: NDArray[np.float64]
    figures: NDArray[np.float64]
    lefts: NDArray[np.int64]  # what each adds to the last two words of its field
    rights: NDArray[np.int64]

    @classmethod
    def blank(cls) -> "Column":
        floats, words = np.empty((2, ROWS_AT_ONCE)), np.empty((2, ROWS_AT_ONCE), np.int64)
        return cls(floats[0], floats[1], words[0], words[1])


@lean_kernel
def set_page(
    page: Page,
    column: Column,
    statements: NDArray[np.int64],
    gaps: Table,
    values: NDArray[np.float64],
    unset: Table,
) -> int:
    """Set the whole page. Returns how many numbers are left unset.

    A statement is its length, its first gap, its count of gaps, and how often it is written.
    """
    start = taken = unset_count = 0
    for number in range(len(statements)):
        length, first_gap = statements[number, 0], statements[number, 1]
        width, rows = statements[number, 2], statements[number, 3]
        for done in range(0, rows, ROWS_AT_ONCE):
            count = min(rows - done, ROWS_AT_ONCE)
            for position in range(width):
                for row in range(count):  # an unsigned index is not checked for counting from the end
                    column.values[row] = values[np.uint64(taken + row * width + position)]
                gap = gaps[first_gap + position]
                end = start + gap["end"]
                if _set_column(page, column, count, gap, end, length):
                    continue
                for row in range(count):
                    if not _finish(page, column, row, gap, end + row * length):
                        left, unset_count = unset[unset_count], unset_count + 1
                        left["end"], left["gap"] = end + row * length, first_gap + position
                        left["value"] = column.values[row]
            start, taken = start + count * length, taken + count * width
    return unset_count


@lean_kernel
def _set_column(page: Page, column: Column, count: int, gap: np.void, end: int, step: int) -> bool:
    """Returns whether that is all: none is negative, and none is left unset."""
    _find_figures(column, count, gap)
    are_plain = _find_digits(column, count, gap)
    for row in range(count):
        page.words[np.uint64(end + row * step)]["word"] += column.lefts[row]
        page.words[np.uint64(end + row * step + WORD)]["word"] += column.rights[row]
    return are_plain


@lean_kernel
def _find_figures(column: Column, count: int, gap: np.void) -> None:
    values, figures, decimals, scale = column.values, column.figures, gap["decimals"], gap["scale"]
    if gap["letter"] == LETTER_I:
        for row in range(count):
            figures[row] = whole_part(abs(values[row]))
    elif gap["letter"] == LETTER_E:
        for row in range(count):
            figures[row] = figure_in_exponential(abs(values[row]), decimals)
    else:
        for row in range(count):
            figures[row] = figure_in_fixed(abs(values[row]), decimals, scale)


@lean_kernel
def _find_digits(column: Column, count: int, gap: np.void) -> bool:
    """A figure that does not fit becomes UNSURE, and adds nothing. Returns whether all fit, with no sign."""
    left_blanks, right_blanks = gap["left_blanks"], gap["right_blanks"]
    limit, signed_limit, odd_count = gap["limit"], gap["signed_limit"], 0
    for row in range(count):
        figure, negative = column.figures[row], bits_of(column.values[row]) < 0
        fits = figure < (signed_limit if negative else limit)
        odd_count += negative | (not fits)
        column.figures[row], figure = (figure, figure) if fits else (UNSURE, 0.0)
        upper = whole_part(figure / 1e8)
        left, right = digits_of(upper), digits_of(figure - upper * 1e8)
        # From the first digit on, a blank must become a zero. In x | -x all the bits from there are set.
        column.lefts[row] = left + ((left | -left) & left_blanks)
        column.rights[row] = right + ((-1 if left else right | -right) & right_blanks)
    return odd_count == 0


@lean_kernel
def _finish(page: Page, column: Column, row: int, gap: np.void, end: int) -> bool:
    """Give a negative number its minus. Returns whether the number is set."""
    figure = column.figures[row]
    if math.isnan(figure):
        return False
    if bits_of(column.values[row]) < 0 and (figure > 0.0 or gap["letter"] != LETTER_I):  # there is no -0
        while page.characters[end - 1] != BLANK:
            end -= 1
        page.characters[end - 1] = MINUS
    return True

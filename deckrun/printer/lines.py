"""The line printer: a report is written to it statement by statement, and comes out as bytes."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from deckrun.formats import Format, printable

# What the character in column 1 did. Any other just began a new line.
_CARRIAGE = {"1": "\f", "0": "\n", "-": "\n\n"}

Proof = tuple[memoryview, int]
"""A galley's text, and the length of one row in it."""


def on_paper(text: str) -> str:
    """The text as a printer shows it, with the first column of each line acted on."""
    return "\n".join([_CARRIAGE.get(line[:1], "") + line[1:] for line in text.split("\n")])


class Galley:
    """One WRITE statement for each row of an array, where the rows belong to many reports.

    A printer may set them all at once, however few of them each report takes.
    """

    __slots__ = ("form", "proofs", "rows")

    def __init__(self, form: Format, rows: NDArray[np.float64]) -> None:
        self.form, self.rows = form, rows
        self.proofs: dict[bool, Proof] = {}  # a printer's own, by its ``asa``


class Printer:
    """Collects lines whose first column is carriage control."""

    def __init__(self, asa: bool) -> None:
        self.asa = asa
        self._text: list[str] = []

    def write(self, form: Format, *values: Any) -> None:
        """One WRITE statement."""
        self._add_text(form.write(*values))

    def rows(self, form: Format, rows: NDArray[np.float64]) -> None:
        """One WRITE statement for each row of a two-dimensional array. This is the fast way to print."""
        self._text += [form.write(*row) for row in rows.tolist()]

    def paste(self, galley: Galley, start: int, stop: int) -> None:
        """A galley's rows from ``start`` up to ``stop``, counted from 0."""
        self.rows(galley.form, galley.rows[start:stop])

    def line(self, text: str = "", control: str = " ") -> None:
        """One line of free text. ``control`` is ``1`` for a new page and ``0`` to skip a line."""
        self._add_text(f"{control}{printable(text)}\n")

    def _add_text(self, text: str) -> None:
        self._text.append(text)

    def take(self) -> bytes:
        """All that was written since the last call, in UTF-8."""
        text, self._text = "".join(self._text), []
        return (text if self.asa else on_paper(text)).encode(errors="replace")

    def stream(self, reports: Iterable[None]) -> Iterator[bytes]:
        """All that is written while stepping through ``reports``, piece by piece."""
        for _ in reports:
            yield self.take()

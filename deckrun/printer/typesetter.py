"""The line printer for large jobs: it only notes what is written, and a kernel sets it all in one call."""

import struct
import time
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from deckrun.formats import Format
from deckrun.printer.formes import Forme, forme_of, typeset
from deckrun.printer.lines import Galley, Printer, Proof, on_paper

STATEMENTS_IN_A_RUN = 300  # about 400 kB of a report full of tables, which a processor keeps at hand
MOST_SECONDS_HELD = 0.1

_FLOAT = np.dtype(np.float64)
_UNEVEN: Proof = memoryview(b""), 0  # rows that may differ in length cannot be cut out of the whole


class CompiledPrinter(Printer):
    """Prints what ``Printer`` prints, byte for byte."""

    def __init__(self, asa: bool) -> None:
        super().__init__(asa)
        self._parts: list[memoryview] = []  # the text that is set
        self._pieces: list[Any] = []  # for each statement since: its forme, its count of rows, its values

    def write(self, form: Format, *values: Any) -> None:
        if forme := forme_of(form, len(values), self.asa):
            try:
                return self._pieces.extend((forme, 1, forme.pack(*values)))
            except struct.error:  # a None, which prints as blanks
                pass
        return super().write(form, *values)

    def rows(self, form: Format, rows: NDArray[np.float64]) -> None:
        count, width = rows.shape
        if forme := forme_of(form, width, self.asa):
            self._pieces.extend(
                (forme, count, (rows if rows.dtype is _FLOAT else rows.astype(_FLOAT)).tobytes())
            )
        else:
            self._add_text("".join(form.write(*row) for row in rows.tolist()))

    def paste(self, galley: Galley, start: int, stop: int) -> None:
        text, length = galley.proofs.get(self.asa) or _set_galley(galley, self.asa)
        if not length:
            return super().paste(galley, start, stop)
        if self._pieces:
            self._set_pieces()
        return self._parts.append(text[start * length : stop * length])

    def _add_text(self, text: str) -> None:
        encoded = (text if self.asa else on_paper(text)).encode(errors="replace")
        self._pieces.extend((Forme(encoded), 1, b""))

    def _set_pieces(self) -> None:
        pieces, self._pieces = self._pieces, []
        self._parts.append(typeset(pieces[0::3], pieces[1::3], np.frombuffer(bytearray().join(pieces[2::3]))))

    def take(self) -> bytes:
        if self._pieces:
            self._set_pieces()
        parts, self._parts = self._parts, []
        return b"".join(parts)

    def stream(self, reports: Iterable[None]) -> Iterator[bytes]:
        """Several reports at a time, since a call of the kernel costs as much as setting one."""
        deadline = time.monotonic() + MOST_SECONDS_HELD
        for _ in reports:
            held = len(self._parts) + len(self._pieces) // 3
            if held >= STATEMENTS_IN_A_RUN or time.monotonic() > deadline:
                yield self.take()
                deadline = time.monotonic() + MOST_SECONDS_HELD
        yield self.take()


def _set_galley(galley: Galley, asa: bool) -> Proof:
    count, width = galley.rows.shape
    proof = _UNEVEN
    if forme := forme_of(galley.form, width, asa):
        text = typeset([forme], [count], np.ascontiguousarray(galley.rows, _FLOAT).ravel())
        if len(text) == count * len(forme.text):
            proof = text, len(forme.text)
    galley.proofs[asa] = proof
    return proof

"""The resume record: one line of JSON for each file that a batch has dealt with.

Lines are appended as decks finish, and a later line replaces an earlier one for the same report.
No line is trusted without checking the deck and its report, so a torn or stale one costs only a rerun.
"""

import base64
import hashlib
import json
import os
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from functools import partial
from pathlib import Path
from typing import NamedTuple

import orjson

from deckrun.source.tree import Content, sibling_name

RECORD_NAME = ".deckrun-resume.jsonl"
RECORD_SCHEMA = 1
ROWS_IN_A_PAGE = 1000


class Verdict(IntEnum):
    """How a case went, or a deck's worst case. The worst comes first."""

    FAILED = 0
    UNREADABLE = 1
    EXTRAPOLATED = 2  # converged, but outside its program's envelope
    CONVERGED = 3


class Row(NamedTuple):
    """One case, or with no number a file that gave none."""

    case: int | None
    title: str
    status: str
    message: str
    warnings: list[str]
    headline: dict[str, float | str | None]
    extrapolated: bool = False
    units: dict[str, str] | None = None  # only where they are not those of the deck's first case

    def verdict(self) -> Verdict:
        if self.status == "converged":
            return Verdict.EXTRAPOLATED if self.extrapolated else Verdict.CONVERGED
        return Verdict.FAILED if self.status == "failed" else Verdict.UNREADABLE


@dataclass
class Entry:
    path: str
    report: str
    options: str  # a digest, as is the next
    content: str = ""
    files: dict[str, str] = field(default_factory=dict)  # the digest of each file that the deck names
    program: str = ""
    checksum: int | None = None  # the CRC-32 of the report, if there is one
    units: dict[str, str] = field(default_factory=dict)
    pages: list[str] = field(default_factory=list)  # a long deck's earlier rows, packed to save memory
    rows: list[Row] = field(default_factory=list)  # the rest, and always the last

    def add_row(self, row: Row) -> None:
        if len(self.rows) == ROWS_IN_A_PAGE:
            self.pages.append(base64.b64encode(zlib.compress(json.dumps(self.rows).encode(), 1)).decode())
            self.rows = []
        self.rows.append(row)

    def all_rows(self) -> Iterator[Row]:
        for page in self.pages:
            yield from (Row(*row) for row in json.loads(_unpacked(page)))
        yield from self.rows

    def verdict(self) -> Verdict:
        return min(map(Row.verdict, self.all_rows()))

    def give_up(self, status: str, message: str) -> None:
        self.pages, self.rows = [], [Row(None, "", status, message, [], {})]
        self.units, self.checksum = {}, None

    def named(self) -> tuple[str, ...]:
        """The names in the archive of the files that are part of this deck."""
        return tuple(sibling_name(self.path, each) for each in self.files)

    def line(self) -> bytes:
        return json.dumps({"schema": RECORD_SCHEMA, **vars(self)}).encode() + b"\n"

    @classmethod
    def from_line(cls, line: bytes) -> "Entry":
        try:
            values = orjson.loads(line)
        except orjson.JSONDecodeError:  # it refuses the name of a file that is not Unicode
            values = json.loads(line)
        if values.pop("schema") != RECORD_SCHEMA:
            raise ValueError("written by another release")
        values["rows"] = [Row(*row) for row in values["rows"]]
        return cls(**values)


def _unpacked(page: str) -> bytes:
    return zlib.decompress(base64.b64decode(page))


def digest(content: Content) -> str:
    return hashlib.sha256(content).hexdigest() if isinstance(content, bytes) else ""


def checksum(report: str) -> int | None:
    crc = 0
    try:
        with open(report, "rb", buffering=0) as file:  # noqa: PTH123
            for block in iter(partial(file.read, 1 << 16), b""):
                crc = zlib.crc32(block, crc)
    except OSError:
        return None
    return crc


def read_record(output: Path) -> Iterator[tuple[Entry, bytes]]:
    """Each sound line that tells of a report."""
    if not (output / RECORD_NAME).is_file():
        return
    with (output / RECORD_NAME).open("rb") as file:
        for line in file:
            try:
                entry = Entry.from_line(line)
                entry.verdict(), entry.named(), os.fsencode(entry.report + entry.path)  # raise at any damage
            except (AttributeError, LookupError, RecursionError, TypeError, ValueError, zlib.error):
                continue
            if entry.checksum is not None:
                yield entry, line.rstrip() + b"\n"


def append(output: Path, line: bytes) -> None:
    """In one write, so that lines from several workers do not mix."""
    with open(f"{output}/{RECORD_NAME}", "ab", buffering=0) as file:  # noqa: PTH123 (once a deck: keep it cheap)
        file.write(line)

"""What a worker does with one deck. It is sent the bytes, and never opens a file of the archive."""

import errno
import io
import os
import posixpath
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import IO, NamedTuple

from deckrun import runner
from deckrun.batch import record
from deckrun.batch.record import Entry, Row, Verdict
from deckrun.faults import DeckError
from deckrun.kernels import Engine
from deckrun.output.files import atomic_write
from deckrun.output.writers import plain
from deckrun.program import Options, Program
from deckrun.registry import program_for
from deckrun.results import Case, Passage
from deckrun.runner.deck import Deck
from deckrun.runner.solving import solve_pooled
from deckrun.source import Source
from deckrun.source.tree import Content, sibling_name
from deckrun.units import message_in_si, to_si
from deckrun.workers import WORKER_DIED, describe_crash

# Whatever file meets one of these, the fault is not the deck's.
DISK_FAULTS = (errno.ENOSPC, errno.EDQUOT, errno.EROFS, errno.EFBIG)


class Parcel(NamedTuple):
    """A deck on its way to a worker, with the files that it is known to name."""

    number: int
    name: str
    report: str
    content: Content
    files: dict[str, Content]


class Outcome(NamedTuple):
    number: int
    line: bytes = b""  # its entry in the record; none if the deck must be sent again with more files
    program: str = ""
    named: tuple[str, ...] = ()  # those files, or once it has run their names in the archive
    verdict: Verdict = Verdict.UNREADABLE
    packed_report: bytes = b""  # from a worker that cannot reach the output folder

    @classmethod
    def of(cls, number: int, entry: Entry, line: bytes, packed_report: bytes = b"") -> "Outcome":
        return cls(number, line, entry.program, entry.named(), entry.verdict(), packed_report)

    @property
    def failed(self) -> bool:
        """A file of no program may yet turn out to be part of a deck."""
        return bool(self.program) and self.verdict <= Verdict.UNREADABLE


def source_in_memory(
    name: str, content: Content, fetch: Callable[[str], Content], folder: str = ""
) -> Source:
    """``fetch`` gives the files that it names, by their paths from the deck's folder."""

    def opener() -> IO[bytes]:
        if isinstance(content, str):
            raise ValueError(content)
        return io.BytesIO(content)

    def find_sibling(named: str) -> Source:
        path = posixpath.join(folder, named)
        return source_in_memory(sibling_name(name, named), fetch(path), fetch, posixpath.dirname(path))

    return Source(name, opener, find_sibling)


@dataclass
class Work:
    """The task of a batch's workers."""

    expected: Program | None
    options: Options
    output: runner.Output
    fingerprint: str  # of the three above
    folder: Path | None  # None on a cluster
    engines: dict[str, Engine] = field(default_factory=dict)
    _options: dict[tuple[str, str], Options] = field(default_factory=dict)  # by program and engine

    def __call__(self, parcels: list[Parcel]) -> list[Outcome]:
        runs = [_DeckRun(self, parcel) for parcel in parcels]
        # Step by step, not deck by deck: it is faster when a step's code stays in the processor's cache.
        for run in runs:
            run.attempt(_DeckRun.read)
        for name in self.engines:
            _solve_together([run for run in runs if run.entry.program == name and run.may_be_pooled()])
        for step in (_DeckRun.start_solving, _DeckRun.report):
            for run in runs:
                run.attempt(step)
        return [run.outcome() for run in runs]

    def lost(self, parcel: Parcel) -> list[Outcome]:
        run = _DeckRun(self, parcel)
        run.entry.files = dict.fromkeys(parcel.files, "")
        run.entry.give_up("failed", WORKER_DIED)
        return [run.outcome()]

    def options_for(self, program: Program, engine: Engine | None = None) -> Options:
        """In a mixed archive each program gets only those of the extra options that are its own."""
        key = program.name, engine or self.engines.get(program.name) or self.options.engine
        if key not in self._options:
            own = {option.name for option in program.options}
            extra = {name: value for name, value in self.options.extra.items() if name in own}
            mends = self.options.mends.intersection(program.quirks)
            self._options[key] = replace(self.options, extra=extra, engine=key[1], mends=mends)
        return self._options[key]


class _DeckRun:
    """One deck on its way through a worker."""

    def __init__(self, work: Work, parcel: Parcel) -> None:
        self.work = work
        self.parcel = parcel
        self.entry = Entry(parcel.name, parcel.report, work.fingerprint, record.digest(parcel.content))
        self.solved: Case | None = None  # together with other decks
        self._stopped = False
        self._line = self._packed_report = b""

    def attempt(self, step: Callable[["_DeckRun"], None]) -> None:
        """Take a step, unless one before it went wrong."""
        if not self._is_going():
            return
        try:
            step(self)
        except DeckError as error:
            self._stop("unreadable", error.headline())
        except Exception as error:
            if isinstance(error, OSError) and (error.errno in DISK_FAULTS or self._is_in_output(error)):
                raise
            self._stop("failed", describe_crash(error))

    def _is_in_output(self, error: OSError) -> bool:
        folder, file = self.work.folder, error.filename
        return folder is not None and isinstance(file, str) and Path(file).is_relative_to(folder)

    def read(self) -> None:
        fetch = partial(_fetch, self.parcel, self.entry)
        source = source_in_memory(self.parcel.name, self.parcel.content, fetch)
        program = program_for(source, self.work.expected)
        self.entry.program = program.name
        options = self.work.options_for(program)
        if program.name in self.work.engines:  # it is settled, and choosing again would search the cache
            self.deck = Deck(program, source, self.work.options_for(program, "python"))
            self.deck.options = options
        else:
            self.deck = Deck(program, source, options)

    def may_be_pooled(self) -> bool:
        return self._is_going() and self.deck.program.pools_decks and self.deck.count == 1

    def start_solving(self) -> None:
        """A deck of many cases is solved further as its report is written."""
        results = [self.solved] if self.solved else runner.solve(self.deck)
        items = _noting_rows(results, self.entry, self.deck.program, self.work.output.units)
        self._items = chain(list(islice(items, 1)), items)

    def report(self) -> None:
        """Save the report, or on a cluster pack it for the journey back."""
        pieces = runner.render(self.deck, self._items, self.work.output)
        if self.work.folder:
            self._line = save_report(self.work.folder, self.entry, pieces)
        else:
            packer = zlib.compressobj(1)
            self._packed_report = b"".join([*map(packer.compress, pieces), packer.flush()])

    def outcome(self) -> Outcome:
        entry, number = self.entry, self.parcel.number
        if self._lacks_files():
            return Outcome(number, named=tuple({**self.parcel.files, **entry.files}))
        return Outcome.of(number, entry, self._line or entry.line(), self._packed_report)

    def _is_going(self) -> bool:
        return not (self._stopped or self._lacks_files())

    def _lacks_files(self) -> bool:
        return bool(named := self.entry.files) and not named.keys() <= self.parcel.files.keys()

    def _stop(self, status: str, message: str) -> None:
        self._stopped = True
        self.entry.give_up(status, message)


def _solve_together(runs: list[_DeckRun]) -> None:
    """A call of the solver costs several times what a case does."""
    if len(runs) > 1:
        with suppress(Exception):  # then each is solved alone, and the one at fault is found
            for run, case in zip(runs, solve_pooled([run.deck for run in runs]), strict=True):
                run.solved = case


def _fetch(parcel: Parcel, entry: Entry, named: str) -> Content:
    content = parcel.files.get(named, "it has not been fetched yet")
    entry.files[named] = record.digest(content)
    return content


def save_report(folder: Path, entry: Entry, pieces: Iterable[bytes]) -> bytes:
    """Write a report whole, and add its entry to the record. Returns the entry's line."""
    path, crc = f"{folder}/{entry.report}", 0  # pathlib would cost as much as the writing
    if not os.path.isdir(parent := path.rpartition("/")[0]):  # noqa: PTH112
        Path(parent).mkdir(parents=True, exist_ok=True)
    with atomic_write(path) as file:
        for piece in pieces:
            file.write(piece)
            crc = zlib.crc32(piece, crc)
        file.flush()
        entry.checksum = crc
        # Before the report takes its name, so that no kill can leave one that is not known as ours.
        record.append(folder, line := entry.line())
    return line


def _noting_rows(
    items: Iterable[Case | Passage], entry: Entry, program: Program, units: str
) -> Iterator[Case | Passage]:
    """Pass the results on, and give the entry a row for each case."""
    unclaimed: list[str] = []
    for item in items:
        if isinstance(item, Case):
            shown = to_si(replace(item, tables={}), program.si_units) if units == "si" else item
            entry.add_row(_row(shown, entry, program, unclaimed))
            unclaimed = []
        else:
            told = (
                message_in_si(each, program.si_units) if units == "si" else each for each in item.warnings
            )
            (entry.rows[-1].warnings if entry.rows else unclaimed).extend(told)
        yield item


def _row(case: Case, entry: Entry, program: Program, earlier_warnings: list[str]) -> Row:
    """The entry's next row. The entry learns the unit of each result that it has not had before."""
    headline = {name: plain(case.summary[name]) for name in program.headline if name in case.summary}
    units = {name: case.units.get(name, "") for name in headline}
    others = {name: unit for name, unit in units.items() if entry.units.setdefault(name, unit) != unit}
    return Row(
        (entry.rows[-1].case or 0) + 1 if entry.rows else 1,
        program.title_of(case.inputs),
        case.status,
        case.message,
        earlier_warnings + case.warnings,
        headline,
        case.status == "converged" and program.is_outside_envelope(case),
        others or None,
    )

"""A batch from start to end: list the files, skip those already done, run the rest, summarise."""

import os
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import chain

from deckrun.batch import record
from deckrun.batch.engines import prepare_engines
from deckrun.batch.folder import Folder, keep_apart
from deckrun.batch.index import index_page
from deckrun.batch.ledger import Ledger, Listed
from deckrun.batch.lock import locked
from deckrun.batch.reads import files_on_disk
from deckrun.batch.record import RECORD_NAME, Entry
from deckrun.batch.report_names import SUFFIXES
from deckrun.batch.request import Request
from deckrun.batch.settings import check_settings
from deckrun.batch.summary import SUMMARY_NAME, Tally, summary_lines
from deckrun.batch.work import Outcome, Parcel, Work, save_report
from deckrun.faults import DeckError
from deckrun.progress import counting, waiting
from deckrun.source.tree import Found, Tree
from deckrun.workers import Dealer, open_pool, usable_cores
from deckrun.workers.portable import for_any_folder

MOST_DECKS_IN_A_CHUNK = 90
BYTES_OF_A_SMALL_DECK = 4096


def run_batch(request: Request) -> Tally:
    tree = Tree(request.paths, request.excluded, request.folder)
    keep_apart(request.folder, tree.paths)
    work = Work(request.expected, request.options, request.output, request.fingerprint(), request.folder)
    if request.scheduler:
        work = replace(work, folder=None, options=for_any_folder(work.options, request.programs().values()))
    not_decks = set(map(os.fspath, request.option_files))
    files = (found for found in tree.walk() if found.file not in not_decks)
    if (first := next(files, None)) is None:
        raise DeckError(f"{', '.join(map(os.fspath, request.paths))}: there are no files to run")
    check_settings(work, tree)
    try:
        with locked(request.folder), closing(Ledger()) as ledger:
            folder = Folder(request.folder, ledger, chain(not_decks, files_on_disk(tree, work, ledger)))
            suffix = SUFFIXES[request.output.format]
            ledger.add((found, folder.report_for(found.name, suffix)) for found in chain([first], files))
            return Batch(request, tree, work, ledger, folder).run()
    except sqlite3.OperationalError as error:
        raise DeckError(f"the list of decks cannot be kept in the temporary folder: {error}") from None
    except OSError as error:
        where, reason = error.filename or request.folder, error.strerror or error
        raise DeckError(f"{where}: {reason}; mend that, and --resume finishes the batch") from None


class Batch:
    """The files are listed, and each has a name for its report."""

    def __init__(self, request: Request, tree: Tree, work: Work, ledger: Ledger, folder: Folder) -> None:
        self.request = request
        self.tree = tree
        self.work = work
        self.ledger = ledger
        self.folder = folder
        self.tally = Tally(index=folder.index, diverted=folder.diverted)
        self.programs_seen: set[str] = set()

    def run(self) -> Tally:
        self.folder.begin()
        try:
            if self.request.resume:
                self._skip_finished()
            if self.ledger.files_pending:
                self._run_pending()
        finally:
            self.folder.remove_partial_files()
        with waiting(f"writing {SUMMARY_NAME}") as begin:
            begin()
            self._summarise()
        return self.tally

    def _skip_finished(self) -> None:
        for listed in self.ledger.pending():
            if line := self.ledger.recall(listed.report):
                entry = Entry.from_line(line)
                if self._stands(entry, listed.found):
                    self._finish(Outcome.of(listed.number, entry, line))
                    self.tally.skipped += 1

    def _stands(self, entry: Entry, found: Found) -> bool:
        """Whether the deck, its files, the options and the report are all as they were."""
        return (
            (entry.path, entry.options) == (found.name, self.work.fingerprint)
            and entry.content == record.digest(self.tree.read(found))
            and all(record.digest(self.tree.read_sibling(found, k)) == v for k, v in entry.files.items())
            and self.folder.has_report(entry)
        )

    def _run_pending(self) -> None:
        prepare_engines(self.work, self.tree, self.ledger)
        with (
            open_pool(self.work, self.request.jobs or usable_cores(), self.request.scheduler) as pool,
            counting(self.ledger.files_pending, "files") as advance,
        ):
            weight = partial(self._weight, pool.capacity)
            dealer = Dealer(pool, self.work.lost, ordered=False, largest=MOST_DECKS_IN_A_CHUNK, weight=weight)
            # Only reading a deck shows which files it names. Such a deck comes back, to be sent with them.
            while self.ledger.files_pending:
                for outcome in chain.from_iterable(dealer.results(map(self._parcel, self.ledger.pending()))):
                    if outcome.line:
                        self._finish(self._saved(outcome) if outcome.packed_report else outcome)
                        advance(1, outcome.failed)
                    else:
                        self.ledger.want(outcome.number, outcome.named)

    def _weight(self, workers: int, parcel: Parcel) -> int:
        """A large deck counts as several. So do the last, lest one worker be left with all the slow ones."""
        size = sum(map(len, (parcel.content, *parcel.files.values())))
        files_left = self.ledger.files - parcel.number + 1
        return 1 + max(size // BYTES_OF_A_SMALL_DECK, workers * MOST_DECKS_IN_A_CHUNK // files_left)

    def _parcel(self, listed: Listed) -> Parcel:
        found = listed.found
        files = {named: self.tree.read_sibling(found, named) for named in listed.wanted}
        return Parcel(listed.number, found.name, listed.report, self.tree.read(found), files)

    def _saved(self, outcome: Outcome) -> Outcome:
        """Save a report that has come from a cluster."""
        entry = Entry.from_line(outcome.line)
        return outcome._replace(line=save_report(self.folder.path, entry, _unpacked(outcome.packed_report)))

    def _finish(self, outcome: Outcome) -> None:
        self.ledger.finish(outcome.number, outcome.line, outcome.verdict, outcome.named)
        self.programs_seen.add(outcome.program)

    def _summarise(self) -> None:
        """Write the summary, the index, and the record anew in order: none shows how the work was shared."""
        self.folder.reclaim_reports()
        programs = [each for name, each in self.request.programs().items() if name in self.programs_seen]
        self.folder.write(SUMMARY_NAME, summary_lines(self._tallied(), programs))
        self.folder.write(self.folder.index, index_page(self._entries(worst_first=True), self.tally))
        # The reports of other formats, and of decks that have gone, are still ours.
        others = (line for name, line in self.ledger.left_over() if os.path.lexists(self.folder.path / name))
        self.folder.write(RECORD_NAME, chain((line for line, _ in self.ledger.entries()), others))

    def _tallied(self) -> Iterator[Entry]:
        for entry in self._entries():
            self.tally.add(entry)
            yield entry

    def _entries(self, *, worst_first: bool = False) -> Iterator[Entry]:
        """Those of all the files but the ones that are only part of a deck."""
        for line, is_part in self.ledger.entries(worst_first=worst_first):
            entry = Entry.from_line(line)
            if entry.checksum is None:
                self.folder.remove_stale_report(entry.report)
            if entry.checksum is not None or entry.files or not is_part:
                yield entry


def _unpacked(packed: bytes) -> Iterator[bytes]:
    unpacker, step = zlib.decompressobj(), 1 << 16
    return (unpacker.decompress(packed[start : start + step]) for start in range(0, len(packed), step))

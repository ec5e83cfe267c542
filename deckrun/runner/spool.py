"""Things that wait their turn in a temporary file, so that memory does not grow with their count."""

import os
import pickle
import weakref
from collections.abc import Iterator
from typing import IO, Generic, TypeVar

Item = TypeVar("Item")

BYTES_IN_MEMORY = 1 << 18


class Spool(Generic[Item]):
    """It keeps a copy of each item as it was when added, and gives a fresh one each time that it is read."""

    def __init__(self) -> None:
        self._file: IO[bytes] | None = None
        self._starts: list[int] = []  # of each bundle in the file
        self._held: list[bytes] = []  # the items since the last bundle
        self._size = 0

    def add(self, item: Item) -> None:
        self._held.append(packed := pickle.dumps(item))
        self._size += len(packed)
        if self._size > BYTES_IN_MEMORY:
            self._put_away()

    def _put_away(self) -> None:
        if self._file is None:
            from tempfile import TemporaryFile  # slow to import, and a small spool does without

            self._file = TemporaryFile()  # noqa: SIM115 (closed with the spool)
            weakref.finalize(self, self._file.close)
        self._starts.append(self._file.seek(0, os.SEEK_END))
        pickle.dump(self._held, self._file)
        self._held, self._size = [], 0

    def __iter__(self) -> Iterator[Item]:
        if self._file:
            for start in self._starts:
                self._file.seek(start)  # another reader may have moved it
                yield from map(pickle.loads, pickle.load(self._file))
        yield from map(pickle.loads, self._held)

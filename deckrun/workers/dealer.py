"""Dealing work to a pool, a few chunks at a time."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from deckrun.progress import say_once
from deckrun.workers.pool import Chunk, Pool, Reply

Item = TypeVar("Item")
Result = TypeVar("Result")

CHUNK_SECONDS = 0.08  # long beside the cost of handing a chunk over, short beside a user's patience
CHUNKS_AHEAD = 8  # for each worker: how far the others may run ahead of a slow chunk
WORKER_DIED = "the worker that ran this died, twice; did it run out of memory?"


@dataclass(eq=False)
class _Chunk:
    items: Chunk
    is_retry: bool = False
    sent: bool = False
    done: bool = False
    result: Any = None


class Dealer(Generic[Item, Result]):
    """Deals items to a pool in chunks, which grow until each takes about CHUNK_SECONDS.

    If a worker dies, its items are tried again one by one. ``lost`` gives the result
    for a chunk of one item that has killed a worker again.
    """

    def __init__(
        self,
        pool: Pool,
        lost: Callable[[Item], Result],
        *,
        ordered: bool = True,
        largest: int = 1000,
        weight: Callable[[Item], int] = lambda _: 1,
    ) -> None:
        self._pool = pool
        self._lost = lost
        self._ordered = ordered
        self._largest = largest
        self._weight = weight
        self._size = 1.0
        self._chunks: deque[_Chunk] = deque()  # not yet handed back, in order
        self._running: dict[int, _Chunk] = {}

    def results(self, items: Iterable[Item]) -> Iterator[Result]:
        """The result of each chunk. Items are drawn only as workers fall free."""
        remaining = iter(items)
        self._deal(remaining)
        while self._chunks:
            for ticket, reply in self._pool.wait():
                self._receive(self._running.pop(ticket), reply)
            finished = self._take_finished()
            self._deal(remaining)  # first, so that no worker waits for the caller
            yield from (chunk.result for chunk in finished)

    def _deal(self, remaining: Iterator[Item]) -> None:
        while len(self._running) < self._pool.capacity:
            chunk = next((each for each in self._chunks if not each.sent), None) or self._draw(remaining)
            if chunk is None:
                return
            # A retry runs alone, so that a second death can be nobody else's fault.
            if any(chunk.is_retry or other.is_retry for other in self._running.values()):
                return
            chunk.sent = True
            self._running[id(chunk)] = chunk
            self._pool.submit(id(chunk), chunk.items)

    def _draw(self, remaining: Iterator[Item]) -> _Chunk | None:
        if len(self._chunks) >= CHUNKS_AHEAD * self._pool.capacity:
            return None
        items, weight = [], 0
        for item in remaining:
            items.append(item)
            weight += self._weight(item)
            if weight >= self._size:
                break
        if not items:
            return None
        self._chunks.append(_Chunk(items))
        return self._chunks[-1]

    def _receive(self, chunk: _Chunk, reply: Reply | None) -> None:
        if reply is None and chunk.is_retry:
            chunk.result, chunk.done = self._lost(chunk.items[0]), True
        elif reply is None:
            position = self._chunks.index(chunk)
            del self._chunks[position]
            for item in reversed(chunk.items):
                self._chunks.insert(position, _Chunk([item], is_retry=True))
        elif reply.error:
            raise reply.error
        else:
            chunk.result, chunk.done = reply.result, True
            for remark in reply.remarks:
                say_once(remark)
            fitting = len(chunk.items) * CHUNK_SECONDS / max(reply.seconds, 1e-6)
            self._size = min(fitting, 2 * self._size + 1, self._largest)

    def _take_finished(self) -> list[_Chunk]:
        finished = []
        for chunk in list(self._chunks):
            if chunk.done:
                finished.append(chunk)
                self._chunks.remove(chunk)
            elif self._ordered:
                break
        return finished

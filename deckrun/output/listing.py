"""Results as a line-printer listing. It streams: no case is held once it is written."""

from collections.abc import Iterable, Iterator
from itertools import repeat

from deckrun.printer import new_printer
from deckrun.program import Program
from deckrun.results import Case, Passage


def listing(program: Program, items: Iterable[Case | Passage], asa: bool, engine: str) -> Iterator[bytes]:
    printer = new_printer(asa, engine)
    return printer.stream(map(program.report, items, repeat(printer)))

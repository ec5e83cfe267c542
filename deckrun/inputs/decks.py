"""The jobs of a deck of cards."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from math import inf

from deckrun.cards import CardReader, MissingCard
from deckrun.faults import DeckError, Findings
from deckrun.inputs.origins import Inputs
from deckrun.source import Source

ReadCards = Callable[[CardReader], Iterator[Inputs]]

JOBS_TRIED = 3  # to tell whether a deck reads


def card_jobs(read_cards: ReadCards, source: Source, findings: Findings) -> Iterator[Inputs]:
    """The jobs that a program reads from a deck, each with its cards proofread."""
    try:
        yield from _jobs(read_cards, source, findings)
    except DeckError:
        _refuse_if_wrapped(read_cards, source, findings)
        raise
    if findings.failed:
        _refuse_if_wrapped(read_cards, source, findings)


def _jobs(read_cards: ReadCards, source: Source, findings: Findings) -> Iterator[Inputs]:
    reader = CardReader(source, findings)
    try:
        for inputs in read_cards(reader):
            reader.proofread()
            findings.unfinished = None
            yield inputs
    except MissingCard:
        # Values out of range show where the missing card belongs.
        if findings.unfinished:
            findings.unfinished.check_ranges()
        return
    reader.proofread()
    findings.unfinished = None


def _refuse_if_wrapped(read_cards: ReadCards, source: Source, findings: Findings) -> None:
    """Name the one cause, such as an indent, in place of the many faults that follow from it."""
    from deckrun.cards.wrappings import find_wrappings  # a sound deck does without

    as_found = sound_jobs(read_cards, source)
    if as_found < inf and (
        causes := find_wrappings(source, lambda it: sound_jobs(read_cards, it) > as_found)
    ):
        # No single card is to blame for an indent, so show one that it spoils.
        shown = findings.first_faults(0 if causes[0].place.where else 1)
        notes = [f"note: as the file stands, {fault.headline()}" for fault in shown]
        raise DeckError(causes, notes=notes) from None


def sound_jobs(read_cards: ReadCards, source: Source) -> float:
    """How many jobs come before the first fault: infinity if the first few have none."""
    findings, count = Findings(), 0
    with suppress(DeckError):
        for inputs in _jobs(read_cards, source, findings):
            inputs.check_ranges()
            if findings.failed or (count := count + 1) == JOBS_TRIED:
                break
        if count and not findings.failed:
            return inf
    return count

"""Taking cards from a deck."""

import re
from collections import deque
from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from deckrun.cards.card import DATA_WIDTH, Card
from deckrun.cards.job_control import is_control, opening_length
from deckrun.cards.plans import Plan
from deckrun.cards.sequence import SequenceCheck, is_sequenced
from deckrun.faults import DeckError, Findings, Place
from deckrun.fields import Slot
from deckrun.source import Source
from deckrun.source.decoding import CARD_WIDTH
from deckrun.source.typography import one_column_each

MOST_UNPROOFED = 500  # cards
LONGEST_GAP = 20_000  # blank and job-control lines in a row

# A printer's new page, a terminal's start and end of text, and paper tape's rub-out take no column.
_DEVICE_CONTROLS = "\f\x02\x03\x04\x11\x13\x7f"
_COLOUR = re.compile(r"\x1b\[[0-9;]*[mK]")  # in text that was saved from a terminal


class MissingCard(Exception):
    """The deck ended early. The fault is already in the findings."""


class CardReader:
    """Hands out a deck's cards in order, without the job control around them."""

    def __init__(self, source: Source, findings: Findings) -> None:
        self.source = source
        self.findings = findings
        self._opening = self._last_number = opening_length(source.head)
        self._cards = _deal(source, self._opening)
        self._ahead: deque[Card] = deque()
        self._unproofed: list[Card] = []
        self._sequence = SequenceCheck(findings)
        if self._opening:
            self._warn_of_skipped_cards()

    def _warn_of_skipped_cards(self) -> None:
        lines = enumerate(self.source.head[: self._opening], 1)
        if skipped := [number for number, line in lines if line.strip() and not is_control(line)]:
            which = f"card {skipped[0]}" if len(skipped) == 1 else f"cards {skipped[0]}-{skipped[-1]}"
            self.findings.warn(Place(self.source.name, which), "ignored: job control puts the data after it")

    def peek(self) -> Card | None:
        """The next card, left in the deck, or None at the end."""
        if not self._ahead and (card := next(self._cards, None)):
            self._ahead.append(card)
        return self._ahead[0] if self._ahead else None

    def at_end(self) -> bool:
        """Whether only blank cards are left."""
        for card in self._ahead:
            if not card.blank:
                return False
        for card in self._cards:
            self._ahead.append(card)
            if not card.blank:
                return False
        return True

    def take(self, what: str, *, may_be_trimmed: bool = False) -> Card:
        """The next card, which should hold ``what``.

        An editor may have trimmed a blank last card. Where one is valid, say so with ``may_be_trimmed``.
        """
        if card := self._ahead.popleft() if self._ahead else next(self._cards, None):
            if len(self._unproofed) >= MOST_UNPROOFED:
                self.proofread(keep=MOST_UNPROOFED // 2)
            self._last_number = card.number
            self._unproofed.append(card)
            return card
        self._last_number += 1
        place = Place(self.source.name, f"card {self._last_number}")
        if may_be_trimmed:
            self.findings.warn(place, f"the deck ends before {what}; taken as a blank card")
            return Card(self.source.name, self._last_number, " " * CARD_WIDTH)
        self.proofread()
        self.findings.fault(place, f"the deck ends before {what}", "is a card missing?")
        raise MissingCard

    def proofread(self, keep: int = 0) -> None:
        """Check the unread columns of the cards taken so far, but for the last ``keep``.

        Only once a job is read is it known which columns those are.
        """
        count = len(self._unproofed) - keep
        cards, self._unproofed = self._unproofed[:count], self._unproofed[count:]
        for card in cards:
            length = len(card.text.rstrip())
            if length > DATA_WIDTH:
                self._proofread_long(card)
            elif card.layouts and length > _read_without_gaps(card.layouts) and (slots := card.slots_read()):
                self._check_margins(card, slots, sequenced=False)
        self.findings.stop_if_overwhelmed()

    def _proofread_long(self, card: Card) -> None:
        slots = card.slots_read()
        if slots and slots[-1].last > DATA_WIDTH:
            self._sequence.refuse_in_field(card, slots[-1])
        elif slots or self._sequenced:
            self._sequence.follow(card)
        if slots:
            self._check_margins(card, slots, sequenced=self._sequenced)

    def _check_margins(self, card: Card, slots: list[Slot], *, sequenced: bool) -> None:
        from deckrun.cards.margins import check_margins  # most decks have nothing there

        check_margins(card, slots, self.findings, sequenced=sequenced)

    @cached_property
    def _sequenced(self) -> bool:
        return is_sequenced([line for line in self.source.head[self._opening :] if not is_control(line)])


def _deal(source: Source, opening: int) -> Iterator[Card]:
    """The cards after the opening job control. Like the blank ones, a card of its form has to wait:
    it is a title if data follows, and the end of the deck if none does."""
    file = source.name
    waiting: list[Card] = []
    lines = islice(source.lines(), opening, None)
    for number, line in enumerate(lines, opening + 1):
        if not (line.isascii() and line.isprintable()):
            if line and not line.strip(_DEVICE_CONTROLS):
                continue
            line = one_column_each(_COLOUR.sub("", line).strip(_DEVICE_CONTROLS))
        text = line.rstrip().ljust(CARD_WIDTH)
        card = Card(file, number, text, [])
        if text[:DATA_WIDTH].isspace() or (text[0] in "$/*" and is_control(text)):
            waiting.append(card)
            if len(waiting) > LONGEST_GAP:
                raise DeckError(f"{file}: card {waiting[0].number}: over {LONGEST_GAP:,} cards hold no data")
            continue
        if waiting:
            yield from waiting
            waiting.clear()
        yield card
    for card in waiting:
        if not card.blank:
            return
        yield card


def _read_without_gaps(plans: list[Plan]) -> int:
    """How many of a card's first columns these layouts cover."""
    end = 0
    for plan in plans:
        if plan.start > end or plan.has_gaps:
            break
        end = plan.end
    return end


def first_cards(source: Source, count: int) -> list[Card]:
    """Up to ``count`` cards from the top of a deck, for recognising it."""
    return list(islice(_deal(source, opening_length(source.head)), count))

"""One card, and reading its values."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from deckrun.cards.plans import Plan, plan_of
from deckrun.faults import Findings, Place
from deckrun.fields import Item, Layout, Slot

DATA_WIDTH = 72  # columns 73-80 hold a sequence number, unless the layout uses them


class Card(NamedTuple):
    """One card, padded to 80 columns. Its number is its line in the file."""

    file: str
    number: int
    text: str
    layouts: list[Plan] | None = None  # those read from it so far, if a CardReader is watching

    @property
    def blank(self) -> bool:
        return not self.text[:DATA_WIDTH].lstrip()

    def columns(self, slot: Slot) -> str:
        """The text in a slot, at its full width."""
        return self.text[slot.first - 1 : slot.last].ljust(slot.last - slot.first + 1)

    def slots_read(self) -> list[Slot]:
        """The slots read so far, from left to right."""
        by_column = {slot.first: slot for plan in self.layouts or () for slot in plan.layout}
        return [by_column[first] for first in sorted(by_column)]

    def place(self, first: int = 0, last: int = 0, what: str = "") -> Place:
        """Some columns of this card, or with no arguments the whole card."""
        columns = f"column {first}" if first == last else f"columns {first}-{last}"
        where = [f"card {self.number}", columns if first else "", what]
        return Place(self.file, ", ".join(filter(None, where)), self.text, first, last)

    def place_of(self, slot: Slot, index: int | None = None) -> Place:
        return self.place(slot.first, slot.last, slot.field.describe(index if slot.field.repeated else None))


def read_card(card: Card, layout: Layout, findings: Findings, index: int | None = None) -> list[Any]:
    """The value in each slot. A faulty one is reported and read as ``REFUSED``."""
    return list(read_planned(card, plan_of(layout), findings, index))


def read_planned(card: Card, plan: Plan, findings: Findings, index: int | None) -> Sequence[Item]:
    """``read_card``, for a caller that has the layout's plan."""
    if card.layouts is not None:
        card.layouts.append(plan)
    if values := plan.read_plain(card.text):
        return values
    from deckrun.cards.slots import read_with_care  # many decks are plain throughout

    return read_with_care(card, plan.layout, findings, index)

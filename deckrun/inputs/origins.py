"""A job while it is being read: its values, and where each came from."""

from collections.abc import Iterator
from typing import Any

from deckrun.cards import Card
from deckrun.cards.card import read_planned
from deckrun.cards.plans import plan_of
from deckrun.faults import Findings, Notice, Place, Quantity
from deckrun.fields import REFUSED, Field, Item, Job, Layout, Schema, Slot, Value

Index = int | str | None


class Inputs:
    """Named values with their origins, so that any fault can point at its card or key."""

    def __init__(self, fields: Schema, file: str, findings: Findings) -> None:
        self.fields = fields
        self.file = file
        self.findings = findings
        self.values: Job = {}
        self.changed: frozenset[tuple[str, Index]] = frozenset()  # by --set or --vary
        self.as_read: Job = {}  # the values before the first of those changes
        self.with_unit: frozenset[str] = frozenset()  # the names whose values were typed with a unit
        self.by_default: frozenset[str] = frozenset()  # the names that a named case left out
        self._cards: list[tuple[Card, Layout]] = []
        self._places: dict[tuple[str, Index], Place] = {}

    def branch(self) -> "Inputs":
        """A copy to add to: for stacked cases that share their first cards."""
        copy = Inputs(self.fields, self.file, self.findings)
        copy.values, copy._cards, copy._places = self.values.copy(), self._cards.copy(), self._places.copy()
        copy.changed, copy.as_read, copy.with_unit = self.changed, self.as_read, self.with_unit
        return copy

    def change(self, name: str, value: Value, place: Place, index: Index = None) -> None:
        """Put a value that the user has typed in the place of the deck's."""
        if not self.changed:
            self.as_read = self.values.copy()
        self.changed |= {(name, index)}
        self.put(name, value, place, index)

    def has_unit(self, name: str) -> bool:
        """Whether a value was typed with a unit, so that there is no doubt about which was meant."""
        return name in self.with_unit

    def note_unit(self, name: str, typed: object) -> None:
        """Keep whether what was just typed for an input names a unit."""
        from deckrun.inputs.numbers import names_a_unit  # no card is typed

        if names_a_unit(typed) != (name in self.with_unit):
            self.with_unit ^= {name}

    def read(self, card: Card, layout: Layout, index: int | None = None) -> None:
        """Read a card. Repeated fields gain one item each; ``index`` is its position, from 0.

        Where a card holds several items of one field, leave ``index`` out.
        """
        plan, values = plan_of(layout), self.values
        read = read_planned(card, plan, self.findings, index)
        if repeated := plan.repeated:
            for name, value in zip(plan.names, read, strict=True):
                values[name] = [*values.get(name, ()), value] if name in repeated else value
        else:
            values.update(zip(plan.names, read, strict=True))
        self._cards.append((card, layout))
        self.findings.unfinished = self

    def put(self, name: str, value: Any, place: Place | None = None, index: Index = None) -> None:
        """Set a value, or one item of it, that does not come from a card's field."""
        if index is None:
            if name in self.values:
                self._places = {key: kept for key, kept in self._places.items() if key[0] != name}
            self.values[name] = value
        else:
            # Copied, since other cases may share the old list.
            old = self.values.get(name)
            items: Any = old.copy() if isinstance(old, list | dict) else {}
            self.values[name] = items
            items[index] = value
        if place is not None:
            self._places[name, index] = place

    def place(self, name: str, index: Index = None) -> Place:
        """Where a value came from, ending with the field's description."""
        place, field = self._place(name, index), self.fields.get(name)
        if not (field and field.unit):
            return place
        # The description ends with the unit, which must follow --units.
        start = place.where.removesuffix(f"{field.unit})")
        return place._replace(
            where=Notice("place", "{start}{of:unit})", start=start, of=Quantity(0, field.unit))
        )

    def _place(self, name: str, index: Index) -> Place:
        field = self.fields.get(name)
        described = field.describe(index) if field else name
        place = self._places.get((name, index)) or self._places.get((name, None))
        if place:
            return place._replace(where=f"{place.where}, {described}" if place.where else described)
        punched = self._punched(name)
        # A single value that was read twice is the later one.
        position = index if isinstance(index, int) else 0 if field and field.repeated else len(punched) - 1
        if 0 <= position < len(punched):
            card, slot = punched[position]
            return card.place(slot.first, slot.last, described)
        return Place(self.file, described)

    def _punched(self, name: str) -> list[tuple[Card, Slot]]:
        holders = ((card, layout) for card, layout in self._cards if name in plan_of(layout).names)
        return [(card, slot) for card, layout in holders for slot in layout if slot.field.name == name]

    def shared_with(self, other: "Inputs") -> set[str]:
        """The names whose values another job has too, from the same card or key."""
        # Equal values may be one object though they come from different places.
        their_cards = {card.number for card, _ in other._cards}
        own = {key[0] for key, place in self._places.items() if other._places.get(key) != place}
        own.update(*(plan_of(layout).names for card, layout in self._cards if card.number not in their_cards))
        return {name for name, value in self.values.items() if other.values.get(name) is value} - own

    def items(self) -> Iterator[tuple[Field, Index, Any]]:
        """Every single value, with its field and its index in a list or table."""
        for name, value in self.values.items():
            if name in self.fields:
                yield from ((self.fields[name], index, item) for index, item in _items_of(value))

    def check_ranges(self, checked: Job | None = None) -> None:
        """Refuse each value outside its field's range. Those shared with the job ``checked`` are skipped."""
        old = (checked or {}).get
        for name, value in self.values.items():
            if old(name) is value or (field := self.fields.get(name)) is None:
                continue
            if type(value) is float and field.admits(value):
                continue
            if type(value) is list and (value == old(name) or all(map(field.admits, value))):
                continue
            for index, item in _items_of(value):
                self._refuse_if_outside(field, index, item)

    def _refuse_if_outside(self, field: Field, index: Index, item: Item) -> None:
        if field.admits(item):
            return
        name, place = field.name, self.place(field.name, index)
        shown: object = repr(item)
        if isinstance(item, float):
            shown = Notice("value", "{value:bare}", value=Quantity(item, field.unit))
        if place.card_text and place.card_text[place.first_column - 1 : place.last_column].isspace():
            shown = "blank" if field.kind is str else "blank, which is 0"
        if not (place.first_column and self.findings.blames(place)):
            template = "is {shown}, but must be {allowed}"
            self.findings.fault(place, Notice("out_of_range", template, shown=shown, allowed=field.allowed()))
        if index is None:
            self.values[name] = REFUSED
        else:
            self.put(name, REFUSED, index=index)


def _items_of(value: Value) -> list[tuple[Index, Item]]:
    if isinstance(value, list):
        return list(enumerate(value))
    return list(value.items()) if isinstance(value, dict) else [(None, value)]

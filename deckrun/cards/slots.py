"""Reading a card that is not plain, slot by slot, with a fault or a warning for whatever is amiss."""

from collections.abc import Sequence
from itertools import pairwise

from deckrun.cards.card import DATA_WIDTH, Card
from deckrun.cards.job_control import COMMENT, is_control
from deckrun.cards.numerals import Unreadable, has_words, read_number
from deckrun.faults import Findings
from deckrun.fields import REFUSED, Item, Layout, Slot


def read_with_care(card: Card, layout: Layout, findings: Findings, index: int | None) -> list[Item]:
    if not layout or _refuse_whole_card(card, layout, findings):
        return [REFUSED] * len(layout)
    overrun = _check_edges(card, layout, findings, index)
    return [
        REFUSED if slot.first in overrun else _read_slot(card, slot, layout, findings, index)
        for slot in layout
    ]


def _refuse_whole_card(card: Card, layout: Layout, findings: Findings) -> bool:
    """One fault for a card whose columns mean nothing, in place of one for each field."""
    last = max(layout, key=lambda slot: slot.last)
    tab = card.text.rstrip().find("\t", 0, last.first - 1 if last.letter == "A" else last.last) + 1
    if tab:
        message = "a tab stands for an unknown number of columns"
        findings.fault(card.place(tab, tab), message, "replace the tabs with blanks")
        return True
    if any(slot.letter == "A" for slot in layout):
        return False
    if is_control(card.text) and layout[0].first == 1:
        hint = "is a card missing before it? A file may hold only one job"
        findings.fault(card.place(1, len(card.text.split()[0])), "is job control, not data", hint)
        return True
    if layout[0].first == 1 and COMMENT.match(card.text) and has_words(card.text[:DATA_WIDTH]):
        findings.fault(card.place(1, 1), "is a comment", "a deck takes no comment cards: remove them")
        return True
    if has_words(card.text[: last.last]) and sum(has_words(card.columns(slot)) for slot in layout) > 1:
        message = f"holds words, where {layout[0].field.name} to {last.field.name} should be"
        findings.fault(card.place(layout[0].first, last.last), message, "is a card missing or out of order?")
        return True
    return False


def _check_edges(card: Card, layout: Layout, findings: Findings, index: int | None) -> set[int]:
    """Report numbers that run from one slot into the next. Gives the first columns of the slots refused."""
    text, refused = card.text.ljust(max(slot.last for slot in layout)), set[int]()
    touching = {
        slot.first for slot in layout if slot.first > 1 and " " not in text[slot.first - 2 : slot.first]
    }
    if not touching:
        return refused
    from deckrun.cards.edges import find_overrun  # most decks have no numbers that touch

    slots = card.slots_read() or list(layout)
    for left, right in pairwise(slots):
        overrun = find_overrun(card, left, right, slots) if right.first in touching else None
        if overrun is None:
            continue
        names = f"{_label(left, slots, index)} and {_label(right, slots, index)}"
        place = card.place(overrun.first, overrun.last, names)
        if overrun.certain:
            message = f'"{overrun.number}" runs over the edge between fields {_span(left)} and {_span(right)}'
            findings.fault(place, message, "keep it in one field; if it is two numbers, give each a point")
            refused |= {left.first, right.first}
        else:
            parts = f'"{card.columns(left).strip()}" and "{card.columns(right).strip()}"'
            findings.warn(
                place,
                f'"{overrun.number}" is read as two numbers, {parts}; '
                f"if it is one, it runs over its field's edge at column {left.last}",
            )
    return refused


def _span(slot: Slot) -> str:
    return f"{slot.first}-{slot.last}"


def _label(slot: Slot, slots: list[Slot], index: int | None) -> str:
    """A slot's name. ``index`` is that of the last item of its field on the card so far."""
    if not slot.field.repeated:
        return slot.field.name
    item = _item_number(slot, slots)
    if index is None:
        return slot.field.label(item)
    names = [each.field.name for each in slots]
    return slot.field.label(index - max(map(names.count, names)) + 1 + (item or 0))


def _item_number(slot: Slot, slots: Sequence[Slot]) -> int | None:
    """Which of a card's several items of one field a slot holds, from 0."""
    columns = [each.first for each in slots if each.field.name == slot.field.name]
    return columns.index(slot.first) if len(columns) > 1 else None


def _read_slot(card: Card, slot: Slot, layout: Layout, findings: Findings, index: int | None) -> Item:
    text = card.columns(slot)
    if slot.letter == "A":
        text = text.rstrip()
        return next((choice for choice in slot.field.choices if choice.casefold() == text.casefold()), text)
    if index is None and slot.field.repeated:
        index = _item_number(slot, layout)
    try:
        value, surprise = read_number(text, slot.letter, slot.decimals)
    except Unreadable as cause:
        findings.fault(card.place_of(slot, index), f'"{text}" is not a number', str(cause))
        return REFUSED
    if surprise:
        findings.warn(card.place_of(slot, index), f'"{text}" is read as {value:.10g}: {surprise}')
    if slot.field.kind is float:
        return value
    if not value.is_integer():
        if slot.letter != "G":
            findings.fault(card.place_of(slot, index), f"{value:.10g} is not a whole number")
            return REFUSED
        findings.warn(
            card.place_of(slot, index), f'"{text}" is read as {int(value)}: its fraction is dropped'
        )
    return int(value)

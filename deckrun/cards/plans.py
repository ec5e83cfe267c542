"""Layouts arranged for speed: a deck may hold a million cards of one layout."""

import re
from itertools import pairwise
from operator import itemgetter

from deckrun.fields import Layout

MOST_PLANS = 1000

_OF_NUMBERS = re.compile(r"[ .0-9E+-]*")
_ODD_EXPONENT = re.compile(r"E[+-]?(?:\d+ |\d{3})")  # to Fortran, a blank after it is a zero
_BLANK_IS_ZERO = {" " * width: 0.0 for width in range(81)}


class Plan:
    """What can be worked out once about a layout, and a quick way to read its plainest cards."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.names = tuple(slot.field.name for slot in layout)
        self.repeated = frozenset(slot.field.name for slot in layout if slot.field.repeated)
        self.start = min((slot.first - 1 for slot in layout), default=0)  # columns before the first slot
        self.end = max((slot.last for slot in layout), default=0)
        self.has_gaps = any(left.last + 1 != right.first for left, right in pairwise(layout))
        self._all_real = all(slot.letter in "FEG" for slot in layout)
        spans = [slice(slot.first - 1, slot.last) for slot in layout]
        self._cut = itemgetter(*spans) if len(spans) > 1 else lambda text: [text[span] for span in spans]
        self._whole = [n for n, slot in enumerate(layout) if slot.field.kind is not float]

    def __reduce__(self) -> tuple[type["Plan"], tuple[Layout]]:
        return Plan, (self.layout,)

    def read_plain(self, text: str) -> list[float] | None:
        """A card's values, if each field is blank or has a point, and none is other than it looks."""
        if not self._all_real or not _OF_NUMBERS.fullmatch(text, self.start, self.end):
            return None
        if self.start and ("\t" in text or text[self.start : self.start + 1] != " "):
            return None  # what is to the left has a bearing on it
        cells = self._cut(text)
        if "E" in text and _ODD_EXPONENT.search("|".join(cells)):
            return None
        try:
            values = [float(cell) if "." in cell else _BLANK_IS_ZERO[cell] for cell in cells]
        except (KeyError, ValueError):
            return None
        for position in self._whole:
            if not values[position].is_integer():
                return None
            values[position] = int(values[position])
        return values


_plans: dict[int, Plan] = {}  # by the layout's identity, as hashing its fields costs more than reading them


def plan_of(layout: Layout) -> Plan:
    if plan := _plans.get(id(layout)):
        return plan
    if len(_plans) >= MOST_PLANS:
        _plans.clear()
    plan = _plans[id(layout)] = Plan(layout)
    return plan

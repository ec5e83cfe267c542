"""The quick way to read a card gives what the careful one does, and passes over no doubt."""

import random

from deckrun.cards import Card
from deckrun.cards.plans import Plan
from deckrun.cards.slots import read_with_care
from deckrun.faults import Findings
from deckrun.fields import Field, slots

NUMBERS = [
    "",
    "1.",
    "-.5",
    "+2.25",
    "250.E+06",
    "1.E5",
    "1.E-400",
    "1.+5",
    "25",
    "1. 5",
    ".",
    "1.E",
    "12345.67",
]


def test_both_ways_agree():
    chance, quick = random.Random(3), 0
    layout = slots("E8.5", Field("A", ""), Field("B", "")) + slots("F8.0", Field("N", "", kind=int), start=17)
    plan = Plan(layout)
    for _ in range(5000):
        cells = (chance.choice([str.ljust, str.rjust])(chance.choice(NUMBERS), 8) for _ in layout)
        card, findings = Card("found", 1, "".join(cells).ljust(80)), Findings()
        if values := plan.read_plain(card.text):
            quick += 1
            assert repr(values) == repr(read_with_care(card, layout, findings, None)), card.text
            assert not findings.failed and not findings.take_warnings(), card.text
    assert quick > 300

"""Lines to values, and punching them back."""

from typing import TYPE_CHECKING

from deckrun.cards.card import DATA_WIDTH, Card, read_card
from deckrun.cards.reader import CardReader, MissingCard, first_cards
from deckrun.imports import lazily
from deckrun.source.decoding import CARD_WIDTH

if TYPE_CHECKING:
    from deckrun.cards.numerals import Unreadable, as_punched, is_number, punch_number, read_number
    from deckrun.cards.punching import punch_card

__all__ = [
    "CARD_WIDTH",
    "DATA_WIDTH",
    "Card",
    "CardReader",
    "MissingCard",
    "Unreadable",
    "as_punched",
    "first_cards",
    "is_number",
    "punch_card",
    "punch_number",
    "read_card",
    "read_number",
]

_OF_NUMERALS = ("Unreadable", "as_punched", "is_number", "punch_number", "read_number")

__getattr__ = lazily(
    __name__, {**dict.fromkeys(_OF_NUMERALS, "cards.numerals"), "punch_card": "cards.punching"}
)

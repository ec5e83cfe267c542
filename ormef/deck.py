"""Reading and punching ORMEF decks."""

import re
from collections.abc import Iterable, Iterator

from deckrun.cards import DATA_WIDTH, Card, CardReader, first_cards
from deckrun.faults import DeckError
from deckrun.fields import Job
from deckrun.inputs import Inputs, dollars_per_1965_dollar
from deckrun.named import is_named
from deckrun.source import Source
from ormef import fields

# Numbers may touch, so a run of digits counts once for each field that it could fill.
_THREE_NUMBERS = re.compile(r"(?:\D*+\d[\d.]{0,7}+){3}")
_WORD = re.compile("[A-Za-z]{3}")


def recognise(source: Source) -> bool:
    """ORMEF alone begins with cards that are nothing but numbers, several to a card."""
    if is_named(source):
        return sum(bool(re.match(r"\s*(THS|RS|ANS)\s*=", line, re.I)) for line in source.head) >= 2
    texts = [card.text[:DATA_WIDTH] for card in first_cards(source, len(fields.PLANT_CARDS))]
    numeric = [bool(_THREE_NUMBERS.match(text)) and not _WORD.search(text) for text in texts]
    return len(numeric) >= 2 and any(numeric[:2]) and sum(numeric) >= len(numeric) - 1


def read_cards(reader: CardReader) -> Iterator[Inputs]:
    """One job a case: the plant's cards, and the case's own."""
    plant = Inputs(fields.FIELDS, reader.source.name, reader.findings)
    for number, layout in enumerate(fields.PLANT_CARDS, 1):
        plant.read(reader.take(f"plant card {number} of 7"), layout)
    while True:
        case = plant.branch()
        case.read(reader.take("a case card"), fields.CASE_CARD)
        if not 1 <= case.values["E"] <= fields.MOST_EFFECTS:
            # Without the count of effects there is no telling where the next case begins.
            yield case
            return
        _read_effects(reader, case)
        yield case
        if reader.at_end():
            return


def _read_effects(reader: CardReader, case: Inputs) -> None:
    effects = case.values["E"]
    for effect in range(effects):
        if effect % 3 == 0:
            card = reader.take(f"the card for effect {effect + 1}")
        case.read(card, fields.EFFECT_SLOTS[effect % 3], effect)
    if effects % 3 == 0:
        card = reader.take("the card for TOTALR", may_be_trimmed=True)
    case.read(card, fields.TOTALR_SLOTS[effects % 3])
    _refuse_leftovers(reader, card, effects)


def _refuse_leftovers(reader: CardReader, card: Card, effects: int) -> None:
    """Numbers after TOTALR mean that the cards and E disagree, so TOTALR is some other value."""
    end = fields.TOTALR_SLOTS[effects % 3][0].last
    if leftovers := re.match(r"[ 0.]*[1-9][-+.\dE ]*$", card.text[end:DATA_WIDTH].rstrip()):
        own_card = f"with {effects} effects TOTALR needs a card of its own, even a blank one: is it missing?"
        reader.findings.fault(
            card.place(end + 1, end + leftovers.end()),
            "there are numbers after TOTALR",
            own_card
            if effects % 3 == 0
            else f"are there more effects than E = {effects}, or is a card missing?",
        )


def punch(jobs: Iterable[Job]) -> Iterator[str]:
    """The deck of these cases, which must be of one plant."""
    from deckrun.cards import punch_card  # a run does without

    plant: Job = {}
    for number, job in enumerate(jobs, 1):
        if dollars_per_1965_dollar(job) != 1.0:
            raise DeckError(f"case {number}: no card can hold cost_index; use --to toml")
        if not plant:
            plant = job
            yield from (punch_card(layout, job) for layout in fields.PLANT_CARDS)
        if changed := [name for name in fields.PLANT_FIELDS if job[name] != plant[name]]:
            raise DeckError(f"case {number} changes {', '.join(changed)}, but stacked cases share cards 1-7")
        yield punch_card(fields.CASE_CARD, job)
        card = ""
        for effect in range(job["E"]):
            card = punch_card(fields.EFFECT_SLOTS[effect % 3], job, effect, onto=card)
            if effect % 3 == 2:
                yield card
                card = ""
        yield punch_card(fields.TOTALR_SLOTS[job["E"] % 3], job, onto=card)

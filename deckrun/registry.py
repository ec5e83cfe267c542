"""Finding the installed programs, and the one that a deck is for."""

from functools import cache

from deckrun.faults import DeckError
from deckrun.inputs.decks import sound_jobs
from deckrun.named import declared_program, is_named
from deckrun.program import Program
from deckrun.source import Source

__all__ = ["installed", "program_for"]


@cache
def installed() -> dict[str, Program]:
    """Every program with a ``deckrun.programs`` entry point, by name."""
    from importlib.metadata import entry_points

    points = sorted(entry_points(group="deckrun.programs"), key=lambda point: point.name)
    return {point.name: point.load() for point in points}


def program_for(source: Source, expected: Program | None = None) -> Program:
    """The program that reads this deck. A deck for another than ``expected`` is refused."""
    if not any(line.strip() for line in source.head):
        raise DeckError(f"{source.name}: the deck is empty")
    declared = declared_program(source) if is_named(source) else None
    if expected and (declared == expected.name if declared else expected.recognise(source)):
        return expected
    if declared and declared not in installed():
        raise DeckError(f"{source.name}: key program: {declared!r} is not one of {', '.join(installed())}")
    found = installed()[declared] if declared else _recognised(source)
    is_doubtful = _is_indented(source) and not _reads(source) if found else not expected
    if is_doubtful and not declared:
        _refuse_if_wrapped(source)
    if expected and found:
        raise DeckError(f"{source.name}: this deck is for {found.name}; try: {found.name} run {source.name}")
    if program := found or expected:
        return program
    raise DeckError(
        f"{source.name}: not recognised as a deck for {', '.join(installed())}; "
        "the program's own check command says what is wrong with it"
    )


def _refuse_if_wrapped(source: Source) -> None:
    from deckrun.cards.wrappings import find_wrappings  # a sound deck does without

    if causes := find_wrappings(source, _reads):
        raise DeckError(causes)


def _recognised(source: Source) -> Program | None:
    return next((program for program in installed().values() if program.recognise(source)), None)


def _is_indented(source: Source) -> bool:
    """Such a deck may pass for another program's."""
    return not any(line[:1].strip() for line in source.head)


def _reads(source: Source) -> bool:
    program = _recognised(source)
    return bool(program and program.read_cards and sound_jobs(program.read_cards, source))

"""Opening a deck: a command's file, or from Python a path, a mapping of inputs or an open file."""

import io
from collections.abc import Mapping
from os import PathLike, fspath
from pathlib import Path
from typing import IO

from deckrun.faults import DeckError
from deckrun.output.gate import files_read, guard
from deckrun.program import Options, Program
from deckrun.registry import program_for
from deckrun.runner.deck import MAPPING, Deck
from deckrun.source import Source

DeckLike = str | PathLike[str] | Mapping[str, object] | IO[str] | IO[bytes]


def open_source(deck: DeckLike, expected: Program | None = None) -> Source:
    """A mapping that names no program is the ``expected`` one's, or else is known by its keys."""
    if isinstance(deck, Mapping):
        from deckrun.runner.mappings import toml_lines  # only Python gives one

        return Source.from_bytes(MAPPING, "".join(toml_lines(deck, expected)).encode())
    if isinstance(deck, str) and "\n" in deck:
        raise DeckError("that is a deck's text, not its path; give io.StringIO(text)")
    if isinstance(deck, str | PathLike):
        return Source.from_path(deck)
    if hasattr(deck, "read"):
        return _from_open_file(deck)
    raise DeckError(f"a deck is a path, a mapping of inputs or an open file, not {type(deck).__name__}")


def guarded_deck(
    expected: Program | None, path: str, options: Options, writes: Mapping[str, Path | None]
) -> Deck:
    """A command's deck, once its outputs have passed the gate. With no ``-o`` it writes to stdout."""
    source = Source.from_path(path)
    program, stdout = program_for(source, expected), not writes.get("-o")
    guard(writes, files_read(program, source, options), stdout=stdout)
    deck = Deck(program, source, options)
    if source.siblings:  # only reading it tells which other files it names
        guard(writes, source.files(), stdout=stdout)
    return deck


def _from_open_file(file: IO[str] | IO[bytes]) -> Source:
    """The rest of the file. Other files that it names are beside it, if it has a place."""
    path = getattr(file, "name", None)
    name = fspath(path) if isinstance(path, str | PathLike) else "<file>"
    try:
        content = file.read()
    except (OSError, ValueError) as error:  # closed, open for writing, or not in its encoding
        raise DeckError(f"{name}: cannot be read: {error}") from None
    data = content.encode(errors="replace") if isinstance(content, str) else content
    place = Path(name).absolute()
    return Source(
        name,
        lambda: io.BytesIO(data),
        lambda other: Source.from_path(place.parent / other),
        place if name != "<file>" else None,
    )

"""Named cases: any program's input as TOML, read and written."""

from typing import TYPE_CHECKING

from deckrun.imports import lazily
from deckrun.named.signs import declared_program, is_named

if TYPE_CHECKING:
    from deckrun.named.reader import SCHEMA_VERSION, fill_defaults, parse, pop_key, read_named, read_table
    from deckrun.named.writer import named_lines

__all__ = [
    "SCHEMA_VERSION",
    "declared_program",
    "fill_defaults",
    "is_named",
    "named_lines",
    "parse",
    "pop_key",
    "read_named",
    "read_table",
]

_OF_READER = ("SCHEMA_VERSION", "fill_defaults", "parse", "pop_key", "read_named", "read_table")

# A deck of cards needs none of these.
__getattr__ = lazily(__name__, {**dict.fromkeys(_OF_READER, "named.reader"), "named_lines": "named.writer"})

"""Telling a named case from a deck of cards, without reading it."""

import re

from deckrun.source import Source

_TOML_LINE = re.compile(r"""\s*(\[\[?\s*[A-Za-z][\w. ]*\]|["']?[A-Za-z][\w.()-]*["']?\s*=)""")
_LIST_LINE = re.compile(r"[^#]*[],]\s*(#|$)")
_PROGRAM_KEY = re.compile(r"""\s*["']?program["']?\s*=\s*["']([^"']*)["']""", re.IGNORECASE)


def is_named(source: Source) -> bool:
    """Whether this is TOML and not cards. Most lines must look it, as a title card or two may."""
    if source.suffix == ".toml":
        return True
    if "=" not in (text := "".join(source.head)):
        return "#" in text and all(line.startswith("#") for line in source.head if line)
    lines = [line for line in source.head if line.strip() and not line.lstrip().startswith("#")]
    if not lines or _PROGRAM_KEY.match(lines[0]):
        return True
    alike = sum(1 for line in lines if _TOML_LINE.match(line) or _LIST_LINE.match(line))
    return bool(_TOML_LINE.match(lines[0])) and 2 * alike > len(lines)


def declared_program(source: Source) -> str | None:
    """The value of the ``program`` key, if a named case has one near its top."""
    return next((match[1].lower() for match in map(_PROGRAM_KEY.match, source.head) if match), None)

"""Imports that are put off until they are needed, and modules that answer to an earlier name."""

import sys
from collections.abc import Callable, Mapping
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# What a program written for release 0.1 may import, and the modules that now hold its names.
FORMER_MODULES = {
    "ahead": ["kernels.ahead"],
    "api": ["runner.api"],
    "bundled_files": ["program"],
    "deck": ["runner.deck"],
    "files": ["output.files", "output.gate"],
    "named_writer": ["named.writer"],
    "numerals": ["cards.numerals"],
    "plots": ["units", "output.plots"],
    "settings": ["inputs.settings"],
    "values": ["faults", "inputs.values"],
    "writers": ["output.listing", "output.writers"],
}


def lazily(module: str, homes: Mapping[str, str]) -> Callable[[str], object]:
    """A module's ``__getattr__``, which imports each name from its home in deckrun at its first use."""

    def find(name: str) -> object:
        if name not in homes:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(import_module(f"deckrun.{homes[name]}"), name)

    return find


class _FormerModules:
    """Python asks this finder last, for a module that has no file."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        package, _, former = name.partition(".")
        known = package == "deckrun" and former in FORMER_MODULES
        return ModuleSpec(name, self) if known else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for home in FORMER_MODULES[module.__name__.removeprefix("deckrun.")]:
            names = vars(import_module(f"deckrun.{home}"))
            vars(module).update({name: value for name, value in names.items() if not name.startswith("_")})


def answer_to_former_names() -> None:
    sys.meta_path.append(_FormerModules())

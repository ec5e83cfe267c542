"""FORMAT statements to bytes, in either engine."""

from deckrun.printer.lines import Galley, Printer, on_paper

__all__ = ["Galley", "Printer", "new_printer", "on_paper"]


def new_printer(asa: bool, engine: str) -> Printer:
    if engine == "compiled":
        from deckrun.printer.typesetter import CompiledPrinter

        return CompiledPrinter(asa)
    return Printer(asa)

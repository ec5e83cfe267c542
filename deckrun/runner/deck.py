"""From a source to jobs that are known to be sound."""

from collections.abc import Iterator
from dataclasses import replace

from deckrun import named
from deckrun.faults import DeckError, Findings, Place
from deckrun.fields import Field, Job
from deckrun.inputs import Inputs, card_jobs
from deckrun.inputs.money import scale_prices
from deckrun.kernels import choose_engine
from deckrun.program import Options, Program, find_mends
from deckrun.runner.spool import Spool
from deckrun.source import Source
from deckrun.units import SiUnits, refusals_in

MAPPING = "<inputs>"  # the name of a deck that Python gave as a mapping


def read_inputs(program: Program, source: Source, options: Options, findings: Findings) -> Iterator[Inputs]:
    """Each job as it is read, with ``--set`` applied and its faults added to ``findings``."""
    _check_extra_options(program, options)
    find_mends(options.mends, [program])
    previous: Job | None = None
    for inputs in _read(program, source, options, findings):
        if options.settings or source.name == MAPPING:
            _take_typed_values(program, inputs, source, options)
        check_inputs(program, inputs, options, previous)
        previous = inputs.values
        yield inputs
    if previous is None and not findings.failed:
        findings.fault(Place(source.name), "the deck holds no case")


def _take_typed_values(program: Program, inputs: Inputs, source: Source, options: Options) -> None:
    """Those of ``--set`` or of a mapping. A deck that is run as it stands does without their modules."""
    from deckrun.inputs.bare import bare_number_warning, doubt_mapping
    from deckrun.inputs.settings import setting_place

    is_si = options.units == "si"
    if source.name == MAPPING:
        doubt_mapping(inputs, program.si_units, beside_si=is_si)
    for label, value in options.settings:
        field = change_input(program, inputs, label, value, options)
        if field and is_si and (doubt := bare_number_warning(field, value, program.si_units)):
            inputs.findings.warn(setting_place(inputs, label, value), doubt)


def change_input(
    program: Program, inputs: Inputs, label: str, value: object, options: Options, flag: str = "--set"
) -> Field | None:
    """Change one input by name, and whatever the program says must go with it. Returns its field."""
    from deckrun.inputs.settings import apply_setting

    if field := apply_setting(inputs, label, value, flag):
        program.follow_setting(inputs, field.name, options)
    return field


def _check_extra_options(program: Program, options: Options) -> None:
    for name in options.extra.keys() - {option.name for option in program.options}:
        hint = f'; to change an input, give set={{"{name}": ...}}' if name in program.fields else ""
        raise DeckError(f"{program.name} has no option --{name.replace('_', '-')}{hint}")


def _read(program: Program, source: Source, options: Options, findings: Findings) -> Iterator[Inputs]:
    if program.read_cards and not named.is_named(source):
        return card_jobs(program.read_cards, source, findings)
    if program.read_named:
        return program.read_named(source, findings, options)
    return named.read_named(source, program.fields, findings)


def check_inputs(program: Program, inputs: Inputs, options: Options, checked: Job | None = None) -> None:
    """Add a job's out-of-range and impossible values to its findings."""
    scale_prices(inputs)
    inputs.check_ranges(checked)
    try:
        for problem in program.validate(inputs.values, options):
            inputs.findings.fault(inputs.place(problem.name, problem.item), problem.message, problem.hint)
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        # A refused value can make the remaining checks meaningless. They run once it is mended.
        if not inputs.findings.failed:
            raise
    if not inputs.findings.failed:
        program.review(inputs, options)


class Deck:
    """A deck read to its end and found sound, or else a DeckError that lists its faults.

    The jobs wait in a temporary file, so memory does not grow with their count.
    """

    def __init__(self, program: Program, source: Source, options: Options) -> None:
        self.program = program
        self.source = source
        self.count = 0
        self.workload = 0.0
        self.with_unit: frozenset[str] = frozenset()  # the names that some job typed with a unit
        self._spool: Spool[tuple[Job | list[object], list[str]]] = Spool()
        self._names: list[str] = []  # of the first job
        with refusals_in(options.units, program.si_units):
            self._read(options)
        engine = choose_engine(options.engine, self.workload, program.name)
        self.options = options if engine == options.engine else replace(options, engine=engine)

    def _read(self, options: Options) -> None:
        program, source, findings = self.program, self.source, Findings()
        for inputs in read_inputs(program, source, options, findings):
            warnings = findings.take_warnings()
            if not findings.failed:
                self._keep(inputs.values, warnings)
                self.fields = inputs.fields
                self.with_unit |= inputs.with_unit
                self.count += 1
                self.workload += program.workload(inputs.values, options)
        findings.raise_faults()
        self._closing_warnings = findings.take_warnings()

    def _keep(self, job: Job, warnings: list[str]) -> None:
        """Most jobs have the names of the first, and are kept without: those are the dearer part."""
        if not self.count:
            self._names = [*job]
        self._spool.add(([*job.values()] if [*job] == self._names else job, warnings))

    @property
    def si(self) -> SiUnits:
        return self.program.si_units if self.options.units == "si" else None

    def with_warnings(self) -> Iterator[tuple[Job, list[str]]]:
        """Each job, with the warnings that reading it raised."""
        for number, (kept, warnings) in enumerate(self._spool, 1):
            job = dict(zip(self._names, kept, strict=True)) if isinstance(kept, list) else kept
            yield job, warnings + self._closing_warnings if number == self.count else warnings

    def __iter__(self) -> Iterator[Job]:
        return (job for job, _ in self.with_warnings())

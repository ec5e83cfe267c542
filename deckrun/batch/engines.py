"""Choosing each program's engine for the whole batch, from a sample of its decks."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from deckrun.batch.ledger import Ledger
from deckrun.batch.work import Work, source_in_memory
from deckrun.faults import Findings
from deckrun.fields import Job
from deckrun.kernels import WORTH_COMPILING
from deckrun.program import Options, Program
from deckrun.registry import program_for
from deckrun.runner.deck import read_inputs
from deckrun.source import Source
from deckrun.source.tree import Found, Tree
from deckrun.workers.warming import MOST_TRIALS, warm_engine

SMALLEST_SAMPLE = 48
FILES_PER_SAMPLE = 100


def prepare_engines(work: Work, tree: Tree, ledger: Ledger) -> None:
    """Estimate the work from a sample of the pending files, and fill in ``work.engines``.

    A program that is left out runs each deck as ``run`` would, which for a small one is interpreted.
    """
    if work.options.engine == "python":
        return
    pending = ledger.files_pending
    sample = ledger.sample(max(SMALLEST_SAMPLE, pending // FILES_PER_SAMPLE))
    programs: dict[str, Program] = {}
    workloads: dict[str, float] = defaultdict(float)
    trials: dict[str, list[Job]] = defaultdict(list)
    for listed in sample:
        with suppress(Exception):  # whatever is wrong with a deck is reported when its turn comes
            source = _source_of(listed.found, tree)
            program = program_for(source, work.expected)
            name, options = program.name, work.options_for(program)
            if workloads[name] > WORTH_COMPILING:
                continue
            for job in _jobs(program, source, options):
                programs[name] = program
                workloads[name] += program.workload(job, options) * pending / len(sample)
                trials[name] = [*trials[name], job][:MOST_TRIALS]
                if workloads[name] > WORTH_COMPILING:
                    break
    listing = work.output.format == "listing"
    for name, program in programs.items():
        options = work.options_for(program)
        if warm_engine(program, options, workloads[name], trials[name], listing=listing) == "compiled":
            work.engines[name] = "compiled"


def _source_of(found: Found, tree: Tree) -> Source:
    return source_in_memory(found.name, tree.read(found), partial(tree.read_sibling, found))


def _jobs(program: Program, source: Source, options: Options) -> Iterator[Job]:
    findings = Findings()
    for inputs in read_inputs(program, source, options, findings):
        findings.raise_faults()
        yield inputs.values

from dataclasses import replace

import ormef
from deckrun.inputs import Inputs
from deckrun.program import Options
from deckrun.runner import deck
from deckrun.source import Source
from ormef.program import PROGRAM


def test_jobs_that_outgrow_memory_come_back_whole_and_in_order(monkeypatch):
    monkeypatch.setattr("deckrun.runner.spool.BYTES_IN_MEMORY", 2000)  # about three jobs
    cards = ormef.example().read_text().splitlines(keepends=True)
    cases = ("".join(cards[7:]).replace("61901.", f"{number:5d}.") for number in range(1, 11))
    source = Source.from_bytes("stack.dat", "".join([*cards[:7], *cases]).encode())
    jobs = deck.Deck(PROGRAM, source, Options())
    assert jobs._spool._file.fileno()
    assert [job["CASE"] for job in jobs] == list(range(1, 11))


def test_jobs_keep_their_own_names_in_whatever_order_they_come():
    def read_named(source, findings, options):
        for values in given:
            inputs = Inputs({}, source.name, findings)
            inputs.values = dict(values)
            yield inputs

    given = [{"a": 1, "b": 2}, {"b": 3, "a": 4}, {"a": 5, "c": 6}, {}, {"a": 7, "b": 8}]
    program = replace(
        PROGRAM,
        read_cards=None,
        read_named=read_named,
        validate=lambda job, options: (),
        review=lambda inputs, options: None,
        workload=lambda job, options: 0.0,
    )
    assert list(deck.Deck(program, Source.from_bytes("any", b""), Options())) == given

import ormef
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

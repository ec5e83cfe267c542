"""Why a snapshot differs, and what ``verify`` may write."""

import os
import re
import subprocess
import sys

import pytest

CHANGED = "the deck changed after its snapshot was written"


@pytest.fixture
def snapshot(put, verify, archive, deck):
    put("a.dat", deck)
    verify("--update")
    return archive / "snapshots" / "a.dat.lst"


def test_an_edited_deck_is_named_as_the_cause(put, verify, deck, snapshot):
    put("a.dat", deck.replace("295.", "296.", 1))
    os.utime(snapshot)
    result = verify()
    assert (result.exit_code, CHANGED in result.stdout, "options" in result.stdout) == (1, True, False)
    assert verify("--update").exit_code == verify().exit_code == 0


def test_a_deck_that_was_only_copied_is_not(put, verify, deck, snapshot):
    snapshot.write_text(snapshot.read_text().replace("15.00000", "16.00000"))
    os.utime(snapshot, (0, 0))
    put("a.dat", deck.replace("\n", "\r\n"))
    result = verify()
    assert (result.exit_code, "snapshot was written" in result.stdout) == (1, False)


@pytest.mark.parametrize("flags", [["--corrected"], ["--set", "TBE=91"], ["--mend", "fixed_fouling"]])
def test_other_options_are_named_as_the_cause(verify, snapshot, flags):
    snapshot.write_text(snapshot.read_text().replace("15.00000", "16.00000"))
    said = verify(*flags).stdout
    assert ("with other options" in said, CHANGED in said) == (True, False)


def test_so_are_a_program_s_own(put, verify, decks):
    put("a.dat", (decks / "minreflux" / "example4.dat").read_bytes())
    verify("--update", "--method", "listing")
    assert "with other options" in verify("--method", "underwood").stdout


def test_a_file_that_the_deck_reads_is_part_of_it(put, verify, archive, decks):
    for path in decks.glob("prosim/helium.*"):
        put(path.name, path.read_bytes())
    verify("--update")
    put("helium.var", re.sub(r"\d\.\d", "9.9", (archive / "helium.var").read_text(), count=1))
    assert CHANGED in verify().stdout


def test_a_snapshot_with_no_digest_goes_by_the_times(put, verify, deck, snapshot):
    snapshot.write_text(re.sub(" Deck .*", "", snapshot.read_text(), count=1))
    assert verify().exit_code == 0
    put("a.dat", deck.replace("295.", "296.", 1))
    os.utime(snapshot)
    assert CHANGED not in verify().stdout
    os.utime(snapshot, (0, 0))
    assert f"by the files' times, {CHANGED}" in verify().stdout


def test_a_rewritten_snapshot_keeps_its_mode(verify, snapshot):
    snapshot.chmod(0o600)
    assert "1 snapshot written" in verify("--update", "--corrected").stdout
    assert snapshot.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("flag", ["--junit", "--html"])
@pytest.mark.parametrize("name", ["a.dat", "snapshots/a.dat.lst", "notes.txt", "../link.xml", "../m.py"])
def test_a_report_overwrites_no_input(put, verify, archive, snapshot, flag, name):
    put("notes.txt", "The box was damp.\n")
    model = put("../m.py", "# a model\n")
    (archive.parent / "link.xml").symlink_to(snapshot)
    before = (archive / name).read_bytes()
    result = verify(flag, archive / name, "--model", model)
    assert (result.exit_code, result.stdout, "would overwrite an input" in result.stderr) == (2, "", True)
    assert (archive / name).read_bytes() == before


def test_a_report_may_replace_the_last_but_no_other_output(put, verify, archive, deck, snapshot):
    both = "--junit", archive / "out.xml", "--html", archive / "out.html"
    assert verify(*both).exit_code == verify(*both).exit_code == 0
    put("b.dat", deck)
    for flags in (
        ["--junit", archive / "new", "--html", archive / "new"],
        ["--update", "--junit", snapshot.with_name("b.dat.lst")],
        ["--html", archive / "no" / "folder.html"],
    ):
        result = verify(*flags)
        assert (result.exit_code, result.stdout) == (2, "")


def test_a_snapshot_that_has_no_place_is_refused_before_any_work(put, verify, deck):
    put("a/a.dat", deck)
    put("b/b.dat", deck)
    put("b/snapshots", "a file\n")
    result = verify("--update")
    assert (result.exit_code, result.stdout) == (2, "")


@pytest.mark.skipif(sys.platform == "win32", reason="it has no ulimit")
def test_a_full_disk_is_no_failed_check(put, archive, deck):
    put("a.dat", deck)
    words = [sys.executable, "-B", "-m", "deckrun", "verify", archive, "--update"]  # or bytecode is cut short
    done = subprocess.run(
        ["sh", "-c", 'ulimit -f 20; exec "$@"', "sh", *words], capture_output=True, text=True
    )
    assert (done.returncode, "a.dat.lst: File too large" in done.stderr) == (2, True)
    assert [path.name for path in archive.rglob("*") if path.is_file()] == ["a.dat"]

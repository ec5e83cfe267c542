"""A table of variants in CSV, or from Python. The toy's length is its y, which is in feet."""

import io
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from batch import toy
from batch.support import rows_of
from hypothesis import given, settings
from hypothesis import strategies as st

import deckrun
from deckrun.studies.rows.numerals import figure_in

TABLE = "site,Y,n\nMálaga,1.5,2\nOslo,-2.25,3\n"


@pytest.fixture
def sweep(command, deck):
    def run(table, *flags):
        Path("t.csv").write_bytes(table.encode() if isinstance(table, str) else table)
        return command("toy", "sweep", deck, "--rows", "t.csv", "-j", "1", *flags)

    return run


def lengths(result):
    return [float(row["length"]) if row["length"] else row["message"] for row in rows_of(result.stdout)]


def test_each_row_comes_back_with_its_results_and_other_columns_are_named_once(sweep):
    result = sweep(TABLE)
    assert result.stdout.startswith("case,status,message,site,y,n,cost,length,extrapolated,engine,warnings\n")
    cells = [(row["site"], row["y"], row["n"], row["length"]) for row in rows_of(result.stdout)]
    assert cells == [("Málaga", "1.5", "2", "1.5"), ("Oslo", "-2.25", "3", "-2.25")]
    assert result.exit_code == 0
    assert result.stderr == "warning: t.csv: copied to the output, and not read as inputs: site\n"


FORMS = {
    "semicolons and decimal commas": TABLE.replace(",", ";").replace(".", ",").encode(),
    "tabs": TABLE.replace(",", "\t").encode(),
    "decimal commas in quotes": 'site,y,n\nMálaga,"1,5",2\nOslo,"-2,25",3\n'.encode(),
    "UTF-16": TABLE.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "a byte order mark": TABLE.encode("utf-8-sig"),
    "Windows-1252": TABLE.encode("cp1252"),
    "an old Macintosh": TABLE.replace("\n", "\r").encode(),
    "a title": f"Sites, as of 2024\n\n{TABLE}".encode(),
    "Excel's hint": f"sep=;\n{TABLE.replace(',', ';')}".encode(),
    "empty rows": TABLE.replace("\n", "\n,,\n\n").encode(),
    "trailing commas": TABLE.replace("\n", ",,\n").encode(),
    "a row of units": TABLE.replace("n\n", "n\n,[ft],-\n").encode(),
    "a row of dashes": TABLE.replace("n\n", "n\n,-,-\n").encode(),
    "spaces": TABLE.replace(",", ", ").encode(),
    "a true minus": TABLE.replace("-", "\N{MINUS SIGN}").encode(),
    "full-width digits": TABLE.replace("1.5", "１．５").encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_table_is_read_as_people_save_it(sweep, form):
    cells = [(row["site"], row["length"], row["n"]) for row in rows_of(sweep(FORMS[form]).stdout)]
    assert cells == [("Málaga", "1.5", "2"), ("Oslo", "-2.25", "3")]


@pytest.mark.parametrize(
    "table", ["y [m]\n3.048", "Y (m)\n3.048", "y\n3.048 m", "y [cm]\n3.048 m", "y\nm\n3.048"]
)
def test_a_unit_is_in_the_heading_or_under_it_or_in_the_cell(sweep, table):
    assert lengths(sweep(table)) == [10]


def test_a_column_with_a_unit_comes_back_as_it_went_in_and_a_bare_one_follows_units(sweep):
    result = sweep("x [K],y\n300,10\n", "--units", "si")
    (row,) = rows_of(result.stdout)
    assert (row["x [K]"], row["y"], row["length"]) == ("300.0", "3.048", "3.048")
    assert "column y has no unit, so it is read in ft" in result.stderr
    assert "column x" not in result.stderr


def test_a_blank_cell_keeps_the_value_of_the_deck_and_not_of_the_row_above(sweep):
    assert lengths(sweep("y,n\n1,1\n,2\n0,3\n", "--set", "y=7")) == [1, 7, 0]


def test_a_line_that_ends_before_an_input_is_pointed_out(sweep):
    assert "line 3 has only 1 of the heading's 2 cells" in sweep("n,y\n1,2\n3\n").stderr
    assert "has only" not in sweep("y,note\n1,a\n3\n").stderr


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("warm,1", "t.csv: line 3: y: 'warm' is not a number"),
        ("25+5,1", "is not a number"),
        ("#DIV/0!,1", "is not a number"),
        ("nan,1", "is not a"),
        ("3 kg,1", "y is a length, and kg is a mass"),
        ("$3,1", "is money, and y is not"),
        ("1,1.5", "not a whole number"),
        ("101,1", "must be at most 100"),
        ("1,5,1", "it has 3 cells, and the heading 2"),
        ('"1,1', "a quotation mark is not closed"),
    ],
)
def test_one_bad_row_fails_alone(sweep, line, reason):
    result = sweep(f"y,n\n1,1\n{line}\n3,1\n")
    first, message, last = lengths(result)
    assert (result.exit_code, first, last) == (1, 1, 3)
    assert reason in message


@pytest.mark.parametrize(
    ("table", "flags", "length"),
    [
        ("y;n\n-1,234;1\n2,5;1", [], -1.234),
        ('y,n\n"-1,234",1\n2.5,1', ["--set", "y=-1000"], -1234),
        ("y,n\n-1.234,1", [], -1.234),
        ("y;n\n-1.234,5;1", [], -1234.5),
        ("y;n\n-1 234,5;1", [], -1234.5),
        ("y;n\n-1.234;1", ["--decimal", "comma"], -1234),
        ("y;n\n-1,234;1", ["--decimal", "point"], -1234),
    ],
)
def test_a_number_that_fits_either_decimal_sign_follows_its_table(sweep, table, flags, length):
    assert lengths(sweep(table, *flags))[0] == length


def test_a_number_that_fits_either_decimal_sign_is_not_guessed_in_silence(sweep):
    assert "-1,234 is read as -1.234" in sweep("y;n\n-1,234;1").stderr
    assert "may be -1234 or -1.234" in lengths(sweep("y;n\n-1,234;1", "--set", "y=-1000"))[0]
    assert "--decimal" in lengths(sweep("y;n\n-1,234;1\n2,5;1\n2.5;1"))[0]


@given(st.floats(-1e12, 1e12), st.sampled_from(["", ",", " ", "'"]), st.integers(0, 6), st.booleans())
@settings(max_examples=150)
def test_any_formatted_number_reads_back_with_its_own_decimal_sign(number, thousands, decimals, is_comma):
    text = f"{number:,.{decimals}f}".replace(",", thousands)
    figure = figure_in(text.translate(str.maketrans(".,", ",.")) if is_comma else text)
    assert float(figure.readings["comma" if is_comma else "point"]) == float(f"{number:.{decimals}f}")


def test_the_users_text_comes_back_whole_and_is_no_formula(sweep):
    notes = ["=1+1", "@cmd", "007", "-3.5", 'a, "b"\nc', " wide "]
    table = "y,note\n" + "".join('1,"{}"\n'.format(note.replace('"', '""')) for note in notes)
    assert [row["note"] for row in rows_of(sweep(table).stdout)] == ["'=1+1", "'@cmd", *notes[2:]]


def test_no_column_is_lost_to_another_of_its_name(sweep):
    (row,) = rows_of(sweep("y,status,cost,note,note,\n1,a,b,c,d,e\n").stdout)
    names = ("status", "input.status", "input.cost", "note", "note (2)", "column 6")
    assert [row[name] for name in names] == ["converged", *"abcde"]


@pytest.mark.parametrize(
    ("program", "heading", "meant"),
    [
        *(("ormef", each, "TOE") for each in ("TEO", "TOEE", "T0E", "TOE °C", "toe_c", "sea temperature")),
        ("ormef", "SMALL_B [$/GJ]", "SMALLB"),
        ("ormef", "THS2", "THS(2)"),
        ("ormef", "cost_idx", "cost_index"),
        ("saline", "NSTAGES", "NSTG"),
        ("saline", "steam_temp", "steam_temperature"),
        ("carryover", "makeup_flow", "makeup.flow"),
    ],
)
def test_a_heading_close_to_an_inputs_name_is_refused_with_that_name(command, program, heading, meant):
    Path("deck").write_bytes(command(program, "example").stdout_bytes)
    with pytest.raises(deckrun.DeckError) as refusal:
        deckrun.sweep("deck", rows=[{heading: 1}])
    assert meant in str(refusal.value).partition("did you mean ")[2].partition("?")[0].split(" or ")


def test_a_heading_abbreviates_a_name_only_if_one_word_is_whole(decks):
    deck = decks / "saline/sample.dat"
    with pytest.raises(deckrun.DeckError, match="steam_temperature"):
        deckrun.sweep(deck, rows=[{"steam_t": 250}])
    (row,) = deckrun.sweep(deck, rows=[{"st_t": "A", "NSTG": 46}], jobs=1)
    assert (row["status"], row["st_t"]) == ("converged", "A")


def test_everyday_headings_are_the_users_own(decks):
    own = dict.fromkeys(["Case", "site", "note", "ID", "No.", "date", "cost", "base", "Bemerkung"], "A")
    (row,) = deckrun.sweep(decks / "ormef/example.dat", rows=[{**own, "TOE": 65}], jobs=1)
    assert row["status"] == "converged"
    assert {name: row[name] for name in own} == own


@pytest.mark.parametrize(
    ("table", "flags", "reason"),
    [
        ("", "", "it is empty"),
        ("y,n\n", "", "has no rows"),
        ("site,note\na,b\n", "", "no heading is the name of an input"),
        ("y,Y\n1,2\n", "", "y is varied twice"),
        ("y\n1\n", "--vary y=1,2", "y is varied twice"),
        ("y [kg]\n1\n", "", "column 1, y [kg]: y is a length, and kg is a mass"),
        ("z(3)\n1\n", "", "z has 2 values"),
        ("y" + ",c" * 2000 + "\n1\n", "", "over 2,000 columns"),
        ("y,note\n1," + "a" * 30_000, "", "characters long"),
        (b"\xd0\xcf\x11\xe0" + bytes(60), "", "save it as xlsx or CSV"),
        (b"PK\x03\x04" + bytes(60), "", "or a damaged one"),
        ("y\n1\n", "-o t.csv", "would overwrite an input, t.csv"),
    ],
    ids=lambda each: str(each)[:20],
)
def test_a_table_that_cannot_be_used_is_refused_before_any_row(sweep, table, flags, reason):
    result = sweep(table, *flags.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert reason in result.stderr


def test_the_decks_case_changes_slowest_then_the_row_then_each_vary(sweep, deck):
    deck.write_text(toy.deck() + "[[cases]]\nx = 5\n[[cases]]\nx = 6\n")
    rows = rows_of(sweep("y\n1\n2\n", "--vary", "n=3,4", "-j", "2").stdout)
    assert [(row["case"], row["length"], row["n"]) for row in rows] == [
        (case, y, n) for case in "12" for y in ("1.0", "2.0") for n in "34"
    ]


def test_the_rows_may_come_from_stdin(command, deck):
    assert lengths(command("toy", "sweep", deck, "--rows", "-", "-j", "1", stdin=TABLE)) == [1.5, -2.25]


def test_python_gives_a_file_or_mappings_or_a_frame_or_an_array(deck):
    pandas = pytest.importorskip("pandas")
    records = [{"site": "a", "y [m]": 3.048}, {"site": "b"}]
    frame = pandas.DataFrame(records)
    for rows in (
        records,
        frame,
        frame.convert_dtypes().set_index("site"),
        frame.to_records(index=False),
        io.StringIO(frame.to_csv(index=False)),
    ):
        table = deckrun.sweep(deck, rows=rows, set={"y": 7}, jobs=1).table
        assert (table["site"].tolist(), table["length"].tolist()) == (["a", "b"], [10, 7])


@pytest.mark.parametrize("rows", [{"y": [1, 2]}, [1, 2], 5, [], np.zeros(3)])
def test_rows_of_another_shape_are_refused(deck, rows):
    with pytest.raises(deckrun.DeckError, match="rows"):
        deckrun.sweep(deck, rows=rows)


def test_a_table_is_not_kept_in_memory(deck, monkeypatch):
    monkeypatch.setattr("deckrun.runner.spool.BYTES_IN_MEMORY", 10_000)
    peaks = []
    for count in (200, 2000):
        Path("t.csv").write_text("y,note\n" + "".join(f"1,{number:01000}\n" for number in range(count)))
        tracemalloc.start()
        sweep = deckrun.sweep(deck, rows="t.csv", jobs=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert len(sweep) == 2000
    assert peaks[1] < peaks[0] + 500_000  # the longer table has 1.8 MB more


@pytest.mark.parametrize(
    ("rows", "label", "positions"),
    [
        ([{"site": "a", "y [m]": 3.048}, {"site": "b", "y [m]": 0}], "y: cold end (ft)", [0, 10]),
        ([{"site": "a", "y": 1, "n": 1}, {"site": "b", "y": 2}], "site", ["a", "b"]),
        ([{"site": "a", "y": 1, "n": 1}, {"site": "a", "y": 2}], "row of rows", [1, 2]),
    ],
)
def test_a_table_is_plotted_against_what_tells_its_rows_apart(deck, rows, label, positions):
    panel = deckrun.sweep(deck, rows=rows, jobs=1).plot().axes[0]
    assert (panel.get_xlabel(), list(panel.lines[0].get_xdata())) == (label, positions)


@pytest.mark.parametrize("under_n", ["count", "\N{EN DASH}", ""])
def test_a_word_in_the_row_of_units_does_not_lose_the_others(sweep, under_n):
    assert lengths(sweep(f"y,n\n(m),{under_n}\n3.048,2\n")) == [pytest.approx(10)]


@pytest.mark.parametrize(
    ("table", "reason"),
    [("x,y\nK,cubits\n300,1\n", "cubits"), ("x,y [ft]\nK,m\n300,1\n", "it is m here, and ft in the heading")],
)
def test_a_row_of_units_that_is_partly_unreadable_is_refused(sweep, table, reason):
    result = sweep(table)
    assert result.exit_code == 2 and "line 2, the unit of y" in result.stderr and reason in result.stderr


def test_a_first_row_that_has_a_number_is_no_row_of_units(sweep):
    first, second = lengths(sweep("y,n\nm,2\n3,2\n"))
    assert "'m' is not a number" in first and second == 3


@pytest.mark.parametrize(("first", "rows"), [("-,", 2), ("later,-", 2), ("-,-", 1), (",[-]", 1)])
def test_dashes_are_a_rule_only_under_an_input_and_beside_no_note(sweep, first, rows):
    assert len(lengths(sweep(f"note,y\n{first}\na,3\n"))) == rows


@pytest.mark.parametrize("empty", ["", ", ", '"",""'])
def test_empty_lines_in_a_row_have_a_limit(deck, monkeypatch, empty):
    monkeypatch.setattr("deckrun.studies.rows.delimited.LONGEST_GAP", 5)
    gap = f"{empty}\n" * 5
    Path("t.csv").write_text(f"y,note\n1,a\n{gap}2,b\n{gap}")
    assert len(deckrun.sweep(deck, rows="t.csv", jobs=1)) == 2
    Path("t.csv").write_text(f"y,note\n1,a\n{gap}{empty}\n2,b\n")
    with pytest.raises(deckrun.DeckError, match=r"t\.csv: line 3: over 5 lines in a row are empty"):
        deckrun.sweep(deck, rows="t.csv", jobs=1)

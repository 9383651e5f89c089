"""Totals, hidden and repeated rows, and names spelt two ways, are never read in silence."""

import openpyxl
import pytest
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow

from wearbook.read.lifetimes import read_lifetimes
from wearbook.read.wear import read_wear

LIVES = "Part,Hours\na,5\nb,9\nc,7\n"
AGES = [310, 120, 450, 290, 380, 530]


def said(loaded):
    return " ".join(loaded.source.warnings)


@pytest.mark.parametrize(
    "text",
    [
        LIVES + "\nCount,3\nMin,5\nMax,9\nAverage,7\nStd dev,2\n",
        LIVES + "Overall,21\n",
        LIVES + "Anzahl:,3\nMinimum life,5\n",
        "Part,Hours\na,5\nb,9\nSubtotal,14\nc,7\n",
        "Site,Part,Hours\nN,a,5\nN,b,9\nN,c,7\n,Max,9\n",
        "Part,Hours,Status\nCOUNT,3,\nMAX,9,\na,5,F\nb,9,F\nc,7,S\n",
        "Part,Maker,Hours\na,X,5\nb,X,9\nAverage X,,7\nc,Y,7\n",
        "Hours,Status\n5,F\n9,F\n7,S\nNo. of parts,3\n",
    ],
)
def test_statistics_are_no_parts(saved, text):
    loaded = read_lifetimes(saved(text))
    assert loaded.data.time.tolist() == [5, 9, 7]
    assert "Left out (totals" in said(loaded)


@pytest.mark.parametrize(
    "total", ["{} Average,5,1", "Total {},10,2", "Average,5,1", "Min,0,0\nMax,10,2", "{},Mean,1"]
)
def test_statistics_after_each_unit_are_no_units(saved, total):
    blocks = "".join(f"{unit},0,0\n{unit},10,2\n{total.format(unit)}\n" for unit in ("P1", "P2"))
    loaded = read_wear(saved(f"Unit,Hours,Wear\n{blocks}"))
    assert (loaded.data.names, len(loaded.data.time)) == (("P1", "P2"), 4)
    assert "Left out (totals" in said(loaded)


def test_an_average_at_each_time_is_no_unit(saved):
    rows = "".join(f"{t},A,{t}\n{t},B,{3 * t}\n{t},Average,{2 * t}\n" for t in (1, 2, 3))
    loaded = read_wear(saved(f"Hours,Ring,Wear\n{rows}"))
    assert loaded.data.names == ("A", "B")
    assert "Left out (totals" in said(loaded) and "Read as data" not in said(loaded)
    loaded = read_wear(saved(f"Hours,Ring,Wear\n{rows.replace('Average', 'Std')}"))
    assert loaded.data.names == ("A", "B", "Std") and "labelled like totals" in said(loaded)


@pytest.mark.parametrize(
    "rows", ["Max,0,0\nMax,9,1\nB,0,0\nB,9,2\n", "B,0,0\nMax,0,0\nB,9,2\nMax,9,1\n"]
)
def test_a_unit_may_be_called_max(saved, rows):
    loaded = read_wear(saved(f"Unit,Hours,Wear\n{rows}"))
    assert len(loaded.data.time) == 4
    assert "labelled like totals" in said(loaded)


@pytest.mark.parametrize(
    ("header", "cells"), [("Condition", "Good Good Average Poor"), ("Inspector", "Al Bo Cy Max")]
)
def test_a_condition_or_an_inspector_is_no_statistic(saved, header, cells):
    rows = "".join(f"{cell},{time},{time / 4}\n" for time, cell in enumerate(cells.split()))
    assert read_wear(saved(f"{header},Hours,Wear\n{rows}")).data.time.tolist() == [0, 1, 2, 3]


def test_a_part_whose_name_has_such_a_word_is_read(saved):
    loaded = read_lifetimes(saved(LIVES + "Media filter,4\nd,6\nRange hood,8\n"))
    assert loaded.data.time.tolist() == [5, 9, 7, 4, 6, 8]


def with_hidden_rows(path, hidden):
    """A column of AGES with no header."""
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row, age in enumerate(AGES):
            book.active.append([age])
            book.active.row_dimensions[row + 1].hidden = row in hidden
    elif path.suffix == ".xls":
        sheet = (book := xlwt.Workbook()).add_sheet("S")
        for row, age in enumerate(AGES):
            sheet.write(row, 0, age)
            sheet.row(row).hidden = row in hidden
    else:
        (book := OpenDocumentSpreadsheet()).spreadsheet.addElement(table := Table(name="S"))
        for row, age in enumerate(AGES):
            table.addElement(line := TableRow(visibility="filter" if row in hidden else "visible"))
            line.addElement(TableCell(valuetype="float", value=age))
    book.save(path)
    return path


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_hidden_rows_are_read_and_counted(tmp_path, kind):
    loaded = read_lifetimes(with_hidden_rows(tmp_path / f"a.{kind}", (1, 4)))
    assert loaded.data.time.tolist() == AGES
    (doubt,) = loaded.source.doubts
    assert "out 2 rows" in doubt and "rows 2 and 5" in doubt
    assert read_lifetimes(with_hidden_rows(tmp_path / f"b.{kind}", ())).source.doubts == ()


@pytest.mark.parametrize(
    ("read", "text", "warning"),
    [
        (
            read_lifetimes,
            LIVES + "b,9\n",
            "1 repeated row, the same in every cell as one above: row 5",
        ),
        (read_lifetimes, "Hours\n" + "".join(f"{age}\n" for age in AGES * 2), "6 repeated rows"),
        (read_wear, "Unit,Hours,Wear\nA,0,0\nA,9,1\nA,9,1\n", "1 repeated row"),
        (read_wear, "Hours,A,B\n0,0,0\n9,1,2\n9,1,2\n", "1 repeated row"),
        (read_lifetimes, "Hours,Status\n5,F\n5,F\n9,S\n9,S\n9,S\n", ""),
        (read_lifetimes, LIVES + "d,9\n", ""),
        (read_wear, "Unit,Hours,Wear\nA,0,0\nB,0,0\nA,9,1\nA,9,1.1\n", ""),
    ],
)
def test_repeated_rows_are_told_from_ties(saved, read, text, warning):
    warnings = said(read(saved(text)))
    assert warning in warnings and ("repeated" in warnings) == bool(warning)


@pytest.mark.parametrize(
    ("one", "other", "alike"),
    [
        *[("P-103", other, True) for other in ("P103", "P 103", "p_103", "P-0103", "P-1O3")],
        ("Łożysko 1", "Lozysko 1", True),
        *[(*pair, False) for pair in (("1-11", "11-1"), ("P-103", "P-130"), ("A+", "A-"))],
    ],
)
def test_a_name_spelt_two_ways_is_kept_apart_with_a_warning(saved, one, other, alike):
    loaded = read_wear(saved(f"Unit,Hours,Wear\n{one},0,0\n{one},5,1\n{other},9,2\n"))
    assert loaded.data.names == (one, other)
    assert ("spelt two ways" in said(loaded)) == alike

"""Wear as workshops lay it out. Each expected value is the table that was typed into the file."""

import datetime as dt
import re

import openpyxl
import pandas as pd
import pytest

from wearbook.errors import InputError
from wearbook.read.wear import read_wear

WEAR = [("A", 0, 0.1), ("A", 10, 0.5), ("A", 20, 1.2), ("B", 0, 0.2), ("B", 20, 0.7)]
BODY = "A,0.1,0.5,1.2\nB,0.2,,0.7\n"
DAYS = [dt.date(2024, 1, day) for day in (13, 23)] + [dt.date(2024, 2, 2)]
POINTS = [
    *[("A / L", 0, 9), ("A / L", 10, 8), ("A / R", 0, 9), ("A / R", 10, 7)],
    *[("B / L", 0, 9), ("B / L", 10, 6), ("B / R", 0, 9), ("B / R", 10, 5)],
]
POINT_ROWS = "".join(f"{name[0]},{name[-1]},{time},{wear}\n" for name, time, wear in POINTS)


def readings(loaded):
    data = loaded.data
    return sorted(zip([data.names[at] for at in data.unit], data.time, data.value, strict=True))


def said(loaded):
    return " ".join(loaded.source.warnings)


@pytest.fixture
def book(tmp_path):
    def save(sheets, merged=()):
        made = openpyxl.Workbook()
        made.remove(made.active)
        for name, rows in sheets.items():
            sheet = made.create_sheet(name)
            for row in rows:
                sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
        made.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save


def sheet_of(unit, header=("Hours", "Wear (mm)")):
    return [["Log"], [], header, *[row[1:] for row in WEAR if row[0] == unit]]


@pytest.mark.parametrize(
    ("header", "units"),
    [
        ("Pump,0,10,20", ("", "")),
        (",0,10,20", ("", "")),
        ("Hours,0,10,20", ("hours", "")),
        ("Pump,Wear 0 h,Wear 10 h,Wear 20 h", ("h", "")),
        ("Pump,Wear @ 0 km (mm),Wear @ 10 km (mm),Wear @ 20 km (mm)", ("km", "mm")),
        ("Pump,wear_0h,wear_10h,wear_20h", ("h", "")),
        ("Pump,Week 0,Week 10,Week 20", ("week", "")),
        ("Pump,New,10 h,20 h", ("h", "")),
        ("Pump,t=0,t=10,t=20", ("", "")),
        ("Pump,13.01.2024,23.01.2024,02.02.2024", ("days", "")),
        ("Tag,Thk 2024-01-13,Thk 2024-01-23,Thk 2024-02-02", ("days", "")),
        ("Liners\n\nPump,Wear (mm) after hours,,\n,0,10,20", ("hours", "mm")),
        (",Insp 1,Insp 2,Insp 3\nHours,0,10,20", ("hours", "")),
    ],
)
def test_a_row_for_each_unit(saved, header, units):
    loaded = read_wear(saved(f"{header}\n{BODY}Average,0.15,0.5,0.95\n"))
    assert readings(loaded) == WEAR
    assert (loaded.source.time_unit, loaded.source.value_unit) == units


@pytest.mark.parametrize(
    ("header", "days"),
    [
        ("Jan-23,Feb-23,Apr-23", [0, 31, 90]),
        ("Q1 2023,Q2 2023,Q3 2023", [0, 90, 181]),
        ("44942,45033,45124", [0, 91, 182]),
        ("2019,2020,2022", [0, 365, 1096]),
    ],
)
def test_months_quarters_and_years_head_inspections(saved, header, days):
    assert read_wear(saved(f"Pipe,{header}\nP1,9,8,7\nP2,9,8,6\n")).data.time.tolist() == days * 2


def test_a_row_for_each_unit_in_a_workbook_and_in_a_frame(book):
    rows = [["A", "Hall 1", 0.1, 0.5, 1.2], ["B", "Hall 1", 0.2, None, 0.7]]
    path = book({"S": [["Pump", "Site", *DAYS], *rows]})
    frame = pd.DataFrame(rows, columns=["Pump", "Site", *DAYS]).set_index("Pump")
    for data in (path, frame):
        loaded = read_wear(data)
        assert readings(loaded) == WEAR
        assert loaded.data.row.tolist() == [2, 2, 2, 3, 3]
        assert set(loaded.data.new_on) == {(DAYS[0] - dt.date(1970, 1, 1)).days}


@pytest.mark.parametrize(
    "header", ["Insp 1,Insp 2,Insp 3", "Jan,Feb,Mar", "Wear 1,Wear 2,Wear 3", "W 1,W 2,W 3"]
)
def test_inspections_with_no_ages_are_refused_with_a_layout_that_is_read(saved, header):
    with pytest.raises(InputError, match="give no ages") as error:
        read_wear(saved(f"Truck,{header}\n{BODY}"))
    example = "\n".join(line.strip() for line in str(error.value).splitlines()[-3:])
    assert read_wear(saved(example)).data.names == ("A", "B")


@pytest.mark.parametrize(
    "text",
    [
        "Pump,Hours 1,Wear 1,Hours 2,Wear 2,Hours 3,Wear 3\nA,0,.1,10,.5,20,1.2\nB,0,.2,20,.7,,\n",
        "Pump,Km 1,Km 2,Km 3,Wear 1,Wear 2,Wear 3\nA,0,10,20,.1,.5,1.2\nB,0,20,,.2,.7,\n",
        "Hours,A,Hours,B\n0,.1,0,.2\n10,.5,20,.7\n20,1.2,,\n",
        "A,,,B,\nHours,Wear,,Hours,Wear\n0,.1,,0,.2\n10,.5,,20,.7\n20,1.2,,,\n",
        "A,\nHours,Wear\n0,.1\n10,.5\n20,1.2\nAverage,.6\n\nB,\nHours,Wear\n0,.2\n20,.7\n",
        "Hours,Wear\nA,\n0,.1\n10,.5\n20,1.2\nB,\n0,.2\n20,.7\n",
        "Hours,Unit,Wear\n0,A,.1\n,B,.2\n10,A,.5\n20,A,1.2\n,B,.7\n",
        "Remark,Hours,A,B\nnew,0,0.1,0.2\nok,10,0.5,\nworn,20,1.2,0.7\n",
        "Hours,A,B,CO2,Temp (°C)\n0,.1,.2,4,20\n10,.5,,5,21\n20,1.2,.7,4,19\n",
    ],
)
def test_pairs_blocks_and_times_typed_once(saved, text):
    assert readings(read_wear(saved(text))) == WEAR


def test_merged_cells_stand_in_each_of_their_rows(book):
    rows = [[DAYS[0], "A", 0.1], [None, "B", 0.2], [DAYS[1], "A", 0.5], [DAYS[2], None, 1.2]]
    rows = [["Date", "Unit", "Wear"], *rows, [None, "B", 0.7]]
    assert readings(read_wear(book({"S": rows}, ["A2:A3", "B4:B5", "A5:A6"]))) == WEAR


@pytest.mark.parametrize(
    "header",
    [
        "Tyre,Fitted at km,Odometer (km),Wear",
        "Tyre,Km on,Km,Wear",
        "Tyre,Initial km,Current km,Wear",
        "Unit,Hours at install,Hour meter,Wear",
    ],
)
def test_the_meter_at_fitting_is_subtracted(saved, header):
    text = f"{header}\nA,500,500,.1\nB,70,70,.2\nA,,510,.5\nA,500,520,1.2\nB,,90,.7\n"
    assert readings(read_wear(saved(text))) == WEAR


def test_a_second_start_is_a_second_part(saved):
    loaded = read_wear(saved("Unit,Fitted at km,Odometer,Wear\nA,0,10,1\nA,0,20,2\nA,25,35,1\n"))
    assert readings(loaded) == [("A", 10, 1), ("A", 20, 2), ("A / fitting 2", 10, 1)]
    assert "new part" in said(loaded)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        *[
            (f"Equipment,{name},Hours,Thickness\n{POINT_ROWS}", {})
            for name in ("CML", "Position", "Bearing", "Component")
        ],
        (f"Pump,Mark,Hours,Thickness\n{POINT_ROWS}", {"unit_column": "Pump,Mark"}),
        ("Unit,Hours,L,R,Mean\nA,0,9,9,9\nA,10,8,7,7.5\nB,0,9,9,9\nB,10,6,5,5.5\n", {}),
        ("Pump,Point,0 h,10 h\nA,L,9,8\n,R,9,7\nB,L,9,6\n,R,9,5\n", {}),
        ("Pump,L 0 h,R 0 h,L 10 h,R 10 h\nA,9,9,8,7\nB,9,9,6,5\n", {}),
    ],
)
def test_each_measuring_point_is_a_path(saved, text, options):
    assert readings(read_wear(saved(text), **options)) == POINTS


def test_repeats_stay_on_one_path_and_an_unknown_column_is_asked_about(saved):
    assert read_wear(saved(f"Unit,Trial,Hours,Wear\n{POINT_ROWS}")).data.names == ("A", "B")
    path = saved(f"Unit,Mark,Hours,Wear\n{POINT_ROWS}")
    (doubt,) = read_wear(path).source.doubts
    suggested = re.search('set unit_column to "(.*?)"', doubt)[1]
    assert readings(read_wear(path, unit_column=suggested)) == POINTS


def test_a_sheet_for_each_unit(book):
    summary = [["Pump", "Hours", "Wear (mm)"], ["A", 20, 1.2], ["B", 20, 0.7]]
    turned = [row[::-1] for row in sheet_of("B", ("Hours", "wear"))]
    loaded = read_wear(book({"Summary": summary, "A": sheet_of("A"), "B": turned}))
    assert (readings(loaded), loaded.source.value_unit) == (WEAR, "mm")
    assert 'unlike the others: sheet "Summary"' in said(loaded)


def test_a_point_that_only_one_sheet_has_is_kept(book):
    sheets = {"A": [["Hours", "Pt 1", "Pt 2"], [0, 1, 2], [5, 3, 4]]}
    sheets["B"] = [["Hours", "Pt 1", "Pt 2", "Pt 3"], [0, 1, 2, 3], [5, 4, 5, 6]]
    assert readings(read_wear(book(sheets), layout="sheets"))[-1] == ("B / Pt 3", 5, 6)


def test_unit_column_may_name_the_sheets(book):
    loaded = read_wear(book({"A": sheet_of("A"), "B": sheet_of("B")}), unit_column="Sheet")
    assert loaded.data.names == ("A", "B")


def test_errors_name_the_users_own_sheet_row_and_column(saved, book):
    with pytest.raises(InputError, match=r'sheet "B", row 6, column "Wear \(mm\)": "worn" is not'):
        read_wear(book({"A": sheet_of("A"), "B": [*sheet_of("B"), [30, "worn"]]}))
    with pytest.raises(InputError, match=r'"Wear \(in\)" in sheet "B"'):
        read_wear(book({"A": sheet_of("A"), "B": sheet_of("B", ("Hours", "Wear (in)"))}))
    with pytest.raises(InputError, match='row 4, column "10 h": "worn" is not'):
        read_wear(saved(f"Pump,0 h,10 h,20 h\n{BODY}C,0,worn,2\n"))
    loaded = read_wear(book({"A": sheet_of("A"), "B": [*sheet_of("B"), [30, None]]}))
    assert '(no reading): row 6 of sheet "B"' in said(loaded)


@pytest.mark.parametrize(
    ("columns", "cells"),
    [
        ("Nominal thickness,Min thickness,Actual", "12,-7,{}"),
        ("Liner (mm),Wear rate (mm/1000h)", "{},0.9"),
        ("Order no,Temperature,Gap", "4711,20,{}"),
    ],
)
def test_the_reading_is_no_design_value_rate_or_label(saved, columns, cells):
    rows = "".join(f"{unit},{time},{cells.format(wear)}\n" for unit, time, wear in WEAR)
    assert readings(read_wear(saved(f"Tag,Hours,{columns}\n{rows}"))) == WEAR


def test_all_questions_come_at_once_and_their_answers_give_the_readings(saved):
    dates = {0: "01/02/2024", 10: "01/12/2024", 20: "02/01/2024"}
    rows = "".join(f"{u};{dates[t]};{12 - w:.3f};{w:.3f}\n" for u, t, w in WEAR).replace(".", ",")
    path = saved(f"Unit;Date;Thickness;Wear\n{rows}")
    with pytest.raises(InputError, match=r"(?s)value_column.*date_order") as error:
        read_wear(path, limit=2)
    found = readings(read_wear(path, limit=2, **error.value.settings))
    assert found == [(unit, {20: 30}.get(time, time), wear) for unit, time, wear in WEAR]


@pytest.mark.parametrize(
    "sheets",
    [
        {
            "2023": [["Unit", "Hours", "Wear"], *WEAR[::3]],
            "2024": [["Unit", "Hours", "Wear"], *WEAR[1:3], WEAR[4]],
        },
        {"Old": [["Unit", "Hours", "Wear"], *WEAR[:2]], "New": [["Unit", "Hours", "Wear"], *WEAR]},
        {
            "Costs": [["Item", "Price"], ["x", 1], ["y", 2]],
            "Log": [["Unit", "Hours", "Wear"], *WEAR],
        },
        {"Costs": [["Item", "Price"], *[["x", 1]] * 30], "Log": [["Unit", "Hours", "Wear"], *WEAR]},
    ],
)
def test_the_advice_on_sheets_gives_the_readings(book, sheets):
    with pytest.raises(InputError, match="sheet") as error:
        read_wear(path := book(sheets))
    assert readings(read_wear(path, **error.value.settings)) == WEAR


def test_unused_columns_are_covariates(saved):
    rows = "".join(f"{u},{t},{w},{'north' if u == 'A' else 'south'}\n" for u, t, w in WEAR)
    loaded = read_wear(saved(f"Unit,Hours,Wear,Site\n{rows}"))
    (site,) = loaded.covariates
    assert [site.levels[at] for at in site.level] == ["north"] * 3 + ["south"] * 2
    assert loaded.data.new_on is None


def test_a_date_merged_across_the_points_of_its_inspection(book):
    rows = [["Knife", DAYS[0], None, DAYS[1], None], [None, *["Left", "Right"] * 2]]
    rows += [["A", 9, 9, 8, 7], ["B", 9, 9, 6, 5]]
    loaded = read_wear(book({"S": rows}, merged=["B1:C1", "D1:E1"]))
    assert [(name[:5], *rest) for name, *rest in readings(loaded)] == POINTS


def test_a_point_with_an_unusual_name_goes_with_its_neighbours(saved):
    rows = "".join(f"{t},{9 - t / 9},{9 - t / 8},{9 - t / 7},{t / 5}\n" for t in range(6))
    loaded = read_wear(saved(f"Years,Left wall,Crown wall,Right wall,Lost wall\n{rows}"))
    assert loaded.data.names == ("Left wall", "Crown wall", "Right wall")


def test_registers_give_the_fittings_and_the_limits(book):
    fitted = {"A": 1000, "B": 3000}
    log = [["Tyre", "Grade", "Odometer", "Wear"]]
    log += [[unit, unit * 2, fitted[unit] + age, wear] for unit, age, wear in WEAR]
    limits = [["Grade", "Limit"], ["BB", 3], ["AA", 4]]
    fittings = [["Tyre", "Odometer at fitting"], ["B", 3000], ["C", 500], ["A", 1000]]
    loaded = read_wear(book({"Fitted": fittings, "Log": log, "Limits": limits}))
    assert readings(loaded) == WEAR
    assert dict(zip(loaded.group_names, loaded.limits, strict=True)) == {"AA": 4, "BB": 3}

    log += [["D", "AA", 7000, 0.3]]
    with pytest.raises(InputError, match=r'sheet "Log", row 7.*the start is missing'):
        read_wear(book({"Log": log, "Fitted": fittings}))
    with pytest.raises(InputError, match="each hold figures"):  # Which of A's two fittings?
        read_wear(book({"Log": log, "Fitted": [*fittings, ["A", 1010]]}))


def test_an_inspectors_name_gives_way_to_the_column_that_tells_the_paths(saved):
    rows = [
        f"{chain},{hours},{hours * rate:.2f},{'Al' if hours % 3 else 'Bo'}"
        for chain, rate in (("K1", 0.1), ("K2", 0.2), ("K3", 0.15))
        for hours in range(7)
    ]
    loaded = read_wear(saved("\n".join(["Kette,Hours,Wear,Name", *rows])))
    assert loaded.data.names == ("K1", "K2", "K3")

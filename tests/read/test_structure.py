"""What the reader's code says of itself: its plain route, its layouts' examples, its word lists."""

import ast
import dataclasses
import inspect
import re
import runpy
import sys
import tomllib
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest
from book import ROOT

from wearbook.options import Options
from wearbook.read import lifetimes, wear
from wearbook.read.sources import open_sheets

READ = ROOT / "src" / "wearbook" / "read"
READERS = {"lifetimes": lifetimes.read_lifetimes, "wear": wear.read_wear}
SHEETS = files("wearbook") / "data" / "sheets"
PLAIN = [
    ("lifetimes", (SHEETS / "my_lifetimes.csv").read_text("utf-8")),
    ("lifetimes", "Hours|410|980|1200"),
    ("lifetimes", "Hours,Status|410,F|980,F|1200,S|Total,"),
    ("lifetimes", "Anzahl;Zyklen;Zensiert|1;410,5;0|1;980;0|7;1200;1"),
    ("lifetimes", "Part,Life,Right censored|A,410,Failed|B,980,Failed|C,1200,Running"),
    ("wear", (SHEETS / "my_wear_readings.csv").read_text("utf-8")),
    ("wear", "unit,hours,wear|A,0,0|A,500,0.4|B,0,0.1|B,500,|B,900,0.8"),
    ("wear", "Date,Thickness (mm)|2024-01-31,9.1|2024-03-15,8.7|2024-06-30,8.2"),
]
NOT_PLAIN = [
    ("lifetimes", "Hours|410|980+|1200"),
    ("lifetimes", "Odometer,Status|410,F|980,F|1200,S"),
    ("lifetimes", "Machine,Hours,Status|A,410,F|A,980,F|B,1200,S"),
    ("lifetimes", "Hours,Status|410,seal|980,bearing|1200,running"),
    ("lifetimes", "Hours,Failures|500,2|1000,5|1500,9"),
    ("lifetimes", "Hours,Status,Site|410,F,north|980,S,south"),
    ("wear", "hours,wear|0,0|500,0.4|0,0.1|500,0.6"),
    ("wear", "hours,wear|Pump A,|500,0.4|900,0.7|Pump B,|400,0.5"),
    ("wear", "unit,odometer,wear|A,0,0|A,500,0.4"),
]
STEPS = [
    *(("lifetimes", step) for step in (*lifetimes.layouts.STEPS, *lifetimes.layouts.LAST_STEPS)),
    *(("wear", step) for step in (*wear.layouts.STEPS, wear.layouts.from_rows)),
]


def folders_entered(read, path):
    folders, before = set(), sys.getprofile()
    sys.setprofile(lambda frame, *_: folders.add(Path(frame.f_code.co_filename).parent.name))
    try:
        read(path)
    finally:
        sys.setprofile(before)
    return folders & {"layouts", "inference", "logs"}


@pytest.mark.parametrize(("report", "table"), PLAIN)
def test_a_plain_table_is_read_with_no_layout_and_no_inference(saved, report, table):
    assert folders_entered(READERS[report], saved(table.replace("|", "\n"))) == set()


@pytest.mark.parametrize(("report", "table"), NOT_PLAIN)
def test_a_table_that_only_looks_plain_takes_the_long_route(saved, report, table):
    assert "inference" in folders_entered(READERS[report], saved(table.replace("|", "\n")))


@pytest.mark.parametrize(("report", "table"), PLAIN)
def test_both_routes_read_a_plain_table_alike(saved, monkeypatch, report, table):
    path = saved(table.replace("|", "\n"))
    short = READERS[report](path)
    monkeypatch.setattr(f"wearbook.read.{report}.open_plain", lambda *_: None)
    np.testing.assert_equal(dataclasses.asdict(short), dataclasses.asdict(READERS[report](path)))


@pytest.mark.parametrize(
    ("report", "step"), STEPS, ids=lambda each: getattr(each, "__name__", each)
)
def test_a_layout_step_does_what_its_example_shows(saved, report, step):
    lines = inspect.getdoc(step).rpartition("\n\n")[2].splitlines()
    arrow = next(line.index("->") for line in lines if "->" in line)
    before, after = (
        [cells for line in lines if (cells := line[side].strip())]
        for side in (slice(arrow), slice(arrow + 2, None))
    )
    sheets = open_sheets(saved("\n".join(before)), Options())
    table = {"wear": wear, "lifetimes": lifetimes}[report].undo_layouts(sheets, Options())
    rows = [table.header, *map(table.grid.row, table.lines)]
    assert before != after == [",".join(row) for row in rows]


def test_each_list_of_hints_is_used_and_each_that_is_asked_for_exists():
    hints = tomllib.loads((READ / "vocabulary.toml").read_text("utf-8"))["hints"].keys()
    nodes = [n for path in READ.rglob("*.py") for n in ast.walk(ast.parse(path.read_text("utf-8")))]
    assert hints <= {node.value for node in nodes if isinstance(node, ast.Constant)}
    asked = {
        argument.value
        for call in nodes
        if isinstance(call, ast.Call)
        and ast.unparse(call.func).rpartition(".")[2] in ("says", "saying", "has_word")
        for argument in call.args
        if isinstance(argument, ast.Constant)
    }
    assert "design" in asked and asked <= hints


def test_the_trace_names_the_function_behind_each_decision(saved, capsys):
    trace = runpy.run_path(ROOT / "tools" / "trace_reader.py")["main"]
    trace("lifetimes", str(saved("Repair hours,Km,Code\n2,410,1\n3,980,2\n")), "status_column=3")
    shown = capsys.readouterr().out.replace("\n    ", " < ").splitlines()
    for decision, function in [
        ("not plain: An option overrules", "open_by_headers"),
        ('role: column "Repair hours" is job', "pass_over_jobs"),
        ('time_column: column "Km"', "choose_headed_time"),
        ("refusal: it is not clear which", "read_status"),
    ]:
        assert any(line.startswith(decision) and function in line for line in shown), decision

    rows = "".join(f"{hours},{hours / 9},{20 + hours % 2}\n" for hours in range(8))
    trace("wear", str(saved(f"Hours,Wear,Temp\n{rows}")))
    scores = re.search(r'merits = "Wear" (\d+), "Temp" (\d+)', capsys.readouterr().out)
    assert int(scores[1]) > int(scores[2])

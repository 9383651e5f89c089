"""Each expected value is the table that was typed into the file."""

import pytest

from wearbook.errors import InputError
from wearbook.read.wear import read_wear

WEAR = [("A", 0, 0.1), ("A", 10, 0.5), ("A", 20, 1.25), ("B", 0, 0.2), ("B", 20, 0.75)]


def readings(loaded):
    data = loaded.data
    return sorted(zip([data.names[at] for at in data.unit], data.time, data.value, strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "unit,time,value\nA,0,0.1\nA,10,0.5\nA,20,1.25\nB,0,0.2\nB,20,0.75\n",
        "Zużycie [mm];Opis;Czas;Próbka\n0,1;;0;A\n,5;x;10;A\n1,25;;20;A\n0,2;;0;B\n0,75;;20;B\n",
        "id,serial,hours,wear\n1,A,0,.1\n2,A,10,.5\n3,A,20,1.25\n4,B,0,.2\n5,B,10,NA\n6,B,20,.75\n",
        "pump,time,gap,unit\nA,0,.1,mm\nA,10,.5,mm\nA,20,1.25,mm\nB,0,.2,mm\nB,20,.75,mm\n",
        "unit,time,value\nA,0,0.1\n,10,0.5\n,20,1.25\nB,0,0.2\n,20,0.75\n",
        "unit,time,value\nA,0,0.1\na,10,0.5\n A ,20,1.25\nB,0,0.2\nB,20,0.75\n",
        "A,0,0.1\nA,10,0.5\nA,20,1.25\nB,0,0.2\nB,20,0.75\n",
        "time,A,B\n0,0.1,0.2\n10,0.5,\n20,1.25,0.75\n",
        "time,A,B\n0,0.1,0.2\n10,0.5\n20,1.25,0.75\n",
        "time,A (mm),B (mm),Mean,Remark\n0,0.1,0.2,0.15,new\n10,0.5,-,0.5,\n20,1.25,0.75,1,\n",
        ",Wear,\ntime,A,B\nh,mm,mm\n0,0.1,0.2\n10,0.5,\n20,1.25,0.75\n",
        "Hours,Wear [mm],\n,A,B\n0,0.1,0.2\n10,0.5,\n20,1.25,0.75\n",
        ",A,B\n0,0.1,0.2\n10,0.5,\n20,1.25,0.75\n",
        "time     B     A\n   0   0.2   0.1\n  10         0.5\n  20  0.75  1.25\n",
        "date,A,B\n2024-01-01,0.1,0.2\n2024-01-11,0.5,\n2024-01-21,1.25,0.75\n",
        "unit,date,wear\nA,2024-01-21,1.25\nA,2024-01-01,.1\nA,2024-01-11,.5\nB,2024-03-01,.2\n"
        "B,2024-03-21,.75\n",
        "unit date wear\nA 2024-01-01 08:00 .1\nA 2024-01-11 08:00 .5\nA 2024-01-21 08:00 1.25\n"
        "B 2024-03-01 09:30 .2\nB 2024-03-21 09:30 .75\n",
    ],
)
def test_every_layout_gives_the_same_readings(saved, text):
    assert readings(read_wear(saved(text))) == WEAR


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("time,101,102\n5,1,2\n", {}, [("101", 5, 1), ("102", 5, 2)]),
        ("time,Unit 1,Unit 2\n5,1,2\n", {}, [("Unit 1", 5, 1), ("Unit 2", 5, 2)]),
        ("time,wear A,wear B\n5,1,2\n", {}, [("wear A", 5, 1), ("wear B", 5, 2)]),
        (
            "No,time,A,B,Limit\n1,5,1,2,9\n",
            {"layout": "wide"},
            [("A", 5, 1), ("B", 5, 2), ("No", 5, 1)],
        ),
        ("time,Sample 1,Sample 2,Limit\n5,1,2,9\n", {}, [("Sample 1", 5, 1), ("Sample 2", 5, 2)]),
        ("rig,time,gap\n1,1,5\n1,2,6\n2,3,7\n", {}, [("1", 1, 5), ("1", 2, 6), ("2", 3, 7)]),
        ("time,A1,A2,XB1\n5,1,2,3\n", {}, [("A1", 5, 1), ("A2", 5, 2), ("XB1", 5, 3)]),
        ("time,wear,temperature\n5,1,20\n", {}, [("1", 5, 1)]),
        ("time,wear,depth\n5,1,2\n", {"layout": "wide"}, [("depth", 5, 2), ("wear", 5, 1)]),
        ("time,wear,depth\n5,1,2\n", {"value_column": "depth"}, [("1", 5, 2)]),
        ("0,1.5\n5,2.5\n", {}, [("1", 0, 1.5), ("1", 5, 2.5)]),
        ("7,0,1.5\n7,5,2.5\n", {}, [("7", 0, 1.5), ("7", 5, 2.5)]),
        ("0,1.5,3\n5,2.5,\n", {}, [("column 2", 0, 1.5), ("column 2", 5, 2.5), ("column 3", 0, 3)]),
        (
            "unit,time,value\n007,1,-2\n7,1,3\nNA,1,4\n",
            {},
            [("007", 1, -2), ("7", 1, 3), ("NA", 1, 4)],
        ),
        ("unit,time,value\nA,1,2\nA,1,3\n", {}, [("A", 1, 2), ("A", 1, 3)]),
        ("unit,date,hours,value\nA,2024-01-01,7,2\n", {}, [("A", 7, 2)]),
        ("date,time,value\n2024-01-11,08:30,2\n", {"start": "2024-01-01"}, [("1", 10, 2)]),
        ("time,data\n1,2\n", {}, [("1", 1, 2)]),
        ("date,value\n2024-01-11,2\n", {"start": "2024-01-01"}, [("1", 10, 2)]),
        ("installed,date,value\n2024-01-04,2024-01-11,2\n", {}, [("1", 7, 2)]),
        (
            f"unit,time,value\n{'x' * 60}1,1,2\n{'x' * 60}2,1,3\n",
            {},
            [("x" * 60 + "1", 1, 2), ("x" * 60 + "2", 1, 3)],
        ),
    ],
)
def test_readings(saved, text, options, expected):
    assert readings(read_wear(saved(text), **options)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,wear,depth\n5,1,2\n", 'value_column to "wear"'),
        ("time,A,A\n5,1,2\n", '2 columns are headed "A"'),
        ("time,A (mm),B (in)\n5,1,2\n", 'mix the units "mm" and "in"'),
        ("time,A,B\n0,1,2\n5,1,worn\n9,2,3\n", 'row 3, column "B": "worn" is not a number'),
        ("unit,time,value\nA,0,1\nA,,2\n", 'row 3, column "time": a reading has no time'),
        ("unit,time,value\nA,0,1\nA,1,2\n,2,3\n", 'row 4, column "unit": the unit has no name'),
        ("unit,time,value\nA,0,5%\nA,1,0.07\n", "row 3.*not in the same unit"),
        ("unit,time,value\nA,0,\n", "no row holds data|no column of figures"),
        ("unit,value\nA,1\nA,2\n", "time_column"),
    ],
)
def test_bad_files_name_the_place_and_the_cause(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_wear(saved(text))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("time,play,gap\n5,1,2\n", 'layout to "long"'),
        ("time,pressure,gap\n5,1,2\n", 'so column "gap" was taken'),
        ("rig,bay,time,wear\nP,L,0,1\nP,R,0,1\nQ,L,0,1\n", "set unit_column"),
        ("date,wear\n2024-01-01,1\n", "set start"),
        ("rig,time,wear\nP,1,1\nP,2,2\nQ,3,1\n", 'unit_column to "rig"'),
        ("rig,time,wear\n1,1,1\n1,2,2\n2,3,1\n", 'unit_column to "rig"'),
        ("time,n1,n2,Noise\n5,1,2,9\n", 'unlike the other units: column "Noise"'),
        ("time,wear\n1,1\n2,\n", "(no reading): row 3"),
        ("time,A,B\n1,1,2\n2,2,3\nAverage,1.5,2.5\n", "(totals below the table): row 4"),
    ],
)
def test_doubts_are_warned_of(saved, text, warning):
    assert warning in " ".join(read_wear(saved(text)).source.warnings)


@pytest.mark.parametrize(
    ("header", "units"),
    [("Time (h),Wear [µm]", ("h", "µm")), ("age_days,wear_mm", ("days", "mm")), ("t,z", ("", ""))],
)
def test_units_of_measure(saved, header, units):
    source = read_wear(saved(f"{header}\n1,2\n")).source
    assert (source.time_unit, source.value_unit) == units


def test_a_name_in_two_groups_has_two_first_readings(saved):
    text = "type,unit,date,wear\np,1,2024-01-01,1\np,1,2024-01-03,2\nq,1,2024-02-01,1\nr,1,x,1\n"
    loaded = read_wear(saved(text), by="type")
    assert (loaded.data.time.tolist(), loaded.group.tolist()) == ([0, 2, 0], [0, 0, 1])
    assert list(loaded.group_errors) == ["r"]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *[("Łożysko śruby", e) for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")],
        *[("Łożysko śruby", e) for e in ("utf-32", "cp1250", "iso8859-2", "cp852")],
        *[(name, "cp1250") for name in ("część", "wał", "trzpień", "pręt", "Čerpadlo ř")],
        *[(name, "cp1252") for name in ("Gehäuse", "piñón", "pistão três", "arrière", "5 mm³")],
        ("Подшипник насоса", "cp1251"),
    ],
)
def test_encodings(saved, name, encoding):
    loaded = read_wear(saved(f"unit\ttime\tvalue\r\n{name}\t1\t2\r\n", encoding=encoding))
    assert loaded.data.names == (name,)
    assert ("set encoding" in " ".join(loaded.source.warnings)) == (not encoding.startswith("utf"))


def test_a_stated_encoding_is_obeyed_and_a_stray_byte_is_located(saved):
    path = saved("unit,time,value\npręt,1,2\n", encoding="cp1250")
    assert read_wear(path, encoding="cp1252").data.names == ("prêt",)
    with pytest.raises(InputError, match=r"row 3.*encoding"):
        read_wear(saved("unit,time,value\nłóż,1,2\n".encode() + b"\xe9,2,3\n"))


def test_accents_have_one_spelling(saved):
    assert read_wear(saved("unit,time,value\né,1,2\ne\u0301,2,3\n")).data.names == ("é",)

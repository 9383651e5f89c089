"""Columns and rows that only look like a status, a count, a time or data."""

import numpy as np
import pytest
from read.notation import lives

from wearbook.read.account import QuestionError
from wearbook.read.wear import read_wear

NUMBERED = "No.,Hours|" + "|".join(f"{k % 9 + 1},{k + 20}" for k in range(12))


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("State,Miles|NM,5|OK,7|WA,9", "5 7 9"),
        ("State,Miles,Status|Iowa,5,F|New York,7,S", "5 7+"),
        ("Estado,Horas,Falha|SP,5,sim|MG,7,não", "5 7+"),
        ("Region,Miles|OK,5|KS,7", "5 7"),
        ("State,Miles|OK,5|OK,7|Failed,9", "5+ 7+ 9"),
        ("Hours,Finish|5,Very good|7,fair|9,good", "5 7 9"),
        ("Cycles,Judgement|5,NG|7,OK", "5 7+"),
        ("Main,Year built,Year of failure|a,1960,1991|b,1972,1999", "31 27"),
        ("Date sold,Date returned|2024-01-01,2024-01-13", "12"),
        ("Part,Km at failure,Km today|a,5,|b,,9|c,7,", "5 9+ 7"),
        ("Year,Cycles|2018,5|2021,7", "5 7"),
        (NUMBERED, " ".join(map(str, range(20, 32)))),
        ("Km at rupture,Km of survivors|5,9|7,", "5 7 9+"),
        ("Stunden,Ausfallgrund|5,Riss|7,Lager|9,kein Ausfall", "5 7 9+"),
        ("Lower,Upper,Event,Count|4,4,2,6|4,8,3,1|8,8,0,5", "0..4x6 4..8 8+x5"),
        ("Days Event Count|5\tFail\t2|9\tCensored\t3", "5x2 9+x3"),
        ("Days\tEvent\tCount|5\tFail\t\t2|9\tCensored\t3", "5x2 9+x3"),
        ("Part,Hours|a,5|b,9|c,7||Shortest,5|Highest,9", "5 9 7"),
        ("Plant item,Failed on|a,2024-01-01|b,2024-01-02|a,2024-01-13|b,2024-01-22", "12 20"),
        ("Hours,Status|5,broken|7,still fitted|9,Still on truck", "5 7+ 9+"),
        ("Hours,Still in service?|5,N|7,Y", "5 7+"),
        ('Horas,"Falhou (1=sim, 0=não)"|5,1|7,0', "5 7+"),
        ("Part,Press counter in,Press counter out,Counter now|a,100,150,|b,120,,190", "50 70+"),
        ("Part,Life|a,5 min|b,7.5 min|c,9 min", "5 7.5 9"),
        ("Hours,Entry|5,failed|7,running", "5 7+"),
    ],
)
def test_a_plain_file_is_read_with_no_doubt(read, table, expected):
    loaded = read(table)
    assert (lives(loaded), loaded.source.doubts) == (expected, ())


@pytest.mark.parametrize(
    ("table", "expected", "doubt"),
    [
        ("Hours,Contract|5,active|7,lapsed", "5 7", 'status_column to "Contract"'),
        ("Hours,Seal|5,good|7,no good", "5 7", 'status_column to "Seal"'),
        ("Part,Hours|a,5|b,9|c,7|Mean,7|B10,3", "5 9 7 3", "below the totals: row 6"),
        ("L,U,T|4,8,1|6,inf,2", "4..8 6+", 'entry_column to "T"'),
        (
            "Line,Down,Restart,Fault|A,2024-01-01,2024-01-01,jam|B,2024-01-02,2024-01-02,jam"
            "|A,2024-01-13,2024-01-13,belt|B,2024-01-22,2024-01-22,jam",
            "12 20",
            'each asset in column "Line"',
        ),
        (
            "Line,Breakdown start,Breakdown end,Duration (h)|A,2024-01-01,2024-01-01,6"
            "|B,2024-01-02,2024-01-02,3|A,2024-01-13,2024-01-13,9|B,2024-01-22,2024-01-22,4",
            "12 20",
            'each asset in column "Line"',
        ),
        (
            "Gate,Logged,Idle hrs|A,2024-01-01,6|B,2024-01-02,3|A,2024-01-13,9|B,2024-01-22,4",
            "6 3 9 4",
            'length of a repair, which is no life. If so, set time_column to "Logged"',
        ),
    ],
)
def test_a_file_that_may_mean_more_opens_provisionally(read, table, expected, doubt):
    loaded = read(table)
    assert lives(loaded) == expected
    assert doubt in " ".join(loaded.source.doubts)


def test_surpyvals_recurrent_events_are_not_taken_for_ages_in_silence(read):
    loaded = read("x,i,c|5,1,0|12,1,0|20,1,1|9,2,0|15,2,0|30,2,1|4,3,0|7,3,1", status_column="c")
    assert lives(loaded.alternative[1]) == "5 7 8+ 9 6 15+ 4 3+"


def test_a_least_thickness_is_no_time_in_minutes(saved):
    rows = "Pipe,Date,Thickness (mm),t min\na,2024-01-01,9,6\na,2024-01-13,8.5,6\n"
    loaded = read_wear(saved(rows))
    assert (loaded.data.time.tolist(), loaded.limits.tolist()) == ([0, 12], [6])
    minutes = read_wear(saved("Pipe,Date,Wear,t_min\na,2024-01-01,0,0\na,2024-01-01,1,30\n"))
    assert minutes.data.time.tolist() == [0, 30]


@pytest.mark.parametrize("other", ["Remaining life (days)", "Days since last check"])
def test_a_forecast_or_a_step_is_no_age(saved, other):
    loaded = read_wear(saved(f"Unit,Date,{other},Wear\na,2024-01-01,9,0\na,2024-01-13,7,1\n"))
    assert (loaded.data.time.tolist(), loaded.data.value.tolist()) == ([0, 12], [0, 1])


def test_the_hours_since_an_overhaul_are_an_age(saved):
    rows = "Unit,Date,Hours since last overhaul,Wear\na,2024-01-01,9,0\na,2024-01-13,70,1\n"
    assert read_wear(saved(rows)).data.time.tolist() == [9, 70]


def test_a_bare_plural_with_no_single_part_is_counted_with_a_warning(read):
    loaded = read("Hours,Samples|5,4|7,6")
    assert lives(loaded) == "5x4 7x6"
    assert "set count_column" in " ".join(loaded.source.warnings)


def test_a_step_of_wear_is_not_suggested_for_the_reading(saved):
    with pytest.raises(QuestionError) as asked:
        read_wear(saved("Hours,Wear since last,Wear in all\n1,2,2\n2,3,5\n3,1,6\n"))
    assert asked.value.settings == {"value_column": "Wear in all"}


def test_a_few_rows_set_apart_at_the_end_are_named(read):
    parts = "Part,Hours|a,5|b,9|c,7|d,8|"
    assert "blank row: rows 7 and 8" in " ".join(read(parts + "|Eta,8|Beta,3").source.warnings)
    assert "blank row" not in " ".join(read(parts + "|e,5|f,9|g,7|h,8").source.warnings)


def test_short_and_long_cells_are_told_apart_alike():
    short = ["żó", "12345678", "1234567", "a", "żó", "a"]
    for names in (short, [name + "-spare" for name in short]):
        data = read_wear({"unit": names, "hours": np.arange(6), "wear": np.arange(6)}).data
        assert [data.names[code] for code in data.unit] == names


@pytest.mark.parametrize(
    ("table", "times", "values"),
    [
        ("Tag,Exam,t actual,t min|a,2024-01-01,9,3|a,2024-01-13,8,3|a,2024-01-21,7,3",
         [0, 12, 20], [9, 8, 7]),
        ("Reading,Hours,Gap (mm)|1,5,0.2|2,7,0.4|3,9,0.5", [5, 7, 9], [0.2, 0.4, 0.5]),
        ("Tag,In service,Date,Wear|a,2024-01-01,2024-01-13,1|a,2024-01-01,2024-01-21,2",
         [12, 20], [1, 2]),
        ("Time,VB|2 min,1|4 min,3|6 min,4", [2, 4, 6], [1, 3, 4]),
        ("Edge,VB after 2 min,VB after 4 min,VB after 6 min|a,1,3,4", [2, 4, 6], [1, 3, 4]),
    ],
)  # fmt: skip
def test_a_header_of_two_senses_is_settled_by_its_table(saved, table, times, values):
    data = read_wear(saved(table.replace("|", "\n"))).data
    assert (data.time.tolist(), data.value.tolist()) == (times, values)


@pytest.mark.parametrize(
    "header", ["Status at end", "End state", "Right censored", "Estado do item"]
)
def test_a_status_headed_like_an_upper_end_keeps_its_survivors(read, header):
    data = read(f"Hours,{header},Site|410,failed,A|980,running,B|1200,failed,C").data
    assert data.failed.tolist() == [True, False, True]


def test_one_tool_in_several_machines_is_provisional_until_the_user_says_which(saved):
    def table(rates):
        rows = (f"M{t % len(rates)},{10 * t},{t * rates[t % len(rates)]:.2f}" for t in range(10))
        return saved("\n".join(["Machine,Hours,Wear", *rows]))

    (doubt,) = read_wear(table([0.1, 0.1, 0.1])).source.doubts
    assert "run on as one path" in doubt
    two = read_wear(table([0.1, 0.1])).source
    assert (two.warnings, two.doubts) == ((doubt,), ())
    assert read_wear(table([0.1, 0.15, 0.1])).source.warnings == ()
    for answer, units in ((0, 1), ("Machine", 2)):
        loaded = read_wear(table([0.1, 0.1]), unit_column=answer)
        assert (len(loaded.data.names), loaded.source.warnings) == (units, ())

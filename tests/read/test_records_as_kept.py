"""Failure records with their own words and shapes. Expected values are worked from the tables."""

import pandas as pd
import pytest
from read.notation import lives

from wearbook.errors import InputError
from wearbook.read.account import QuestionError
from wearbook.read.lifetimes import read_lifetimes

FITTED = "2024-01-01"


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        # A status in a phrase, a legend, a tick or the time's own cell.
        ("Hours,Status|5,Clutch failed in service|9,Scheduled - no fault", "5 9+"),
        ("Cycles,Wynik|5,uszkodzenie|9,bez uszkodzenia", "5 9+"),
        ("Hours,Status|5,Failed|9,Removed before failure", "5 9+"),
        ("Hours,Status|5,Failed|9,never failed", "5 9+"),
        ('Hours,"Status (1 = censored, 2 = failed)"|5,2|9,1', "5 9+"),
        ("Hours,Failed (1=yes)|5,1|9,0", "5 9+"),
        ("Hours,Failed,Site|5,X,a|9,,b", "5 9+"),
        ("Horas,Censura|5,Não|9,Sim", "5 9+"),
        ("Belt,Life (h)|a,5 F|b,7 F|c,9 S", "5 7 9+"),
        ("Hours|5|7 (suspended)|9 (suspended)", "5 7+ 9+"),
        ('Weeks|"(0, 4]"|"(4, 9]"|"(9, Inf)"', "0..4 4..9 9+"),
        ("Status: 1 = censored; 0 = failed,|Hours,Status|5,0|9,1", "5 9+"),
        ('"Key: 1 = failed, 2 = still in service"||Ref,Years,Code|a,5,1|b,9,2', "5 9+"),
        ("Hours,Failure mode|5,seal|7,shaft|9,None - still running", "5 7 9+"),
        # An end beside the time of the parts that have none.
        ("Failed at cycle,Test length (cycles)|5,9|-,9|7,9", "5 9+ 7"),
        ("SMU at install,SMU at removal,Current SMU|100,105,120|200,,209", "5 9+"),
        (f"Fitted,Tube failed,Last seen OK|{FITTED},2024-01-06,|{FITTED},,2024-01-10", "5 9+"),
        (f"deployed_on,last_seen,failed|{FITTED},2024-01-06,1|{FITTED},2024-01-10,0", "5 9+"),
        (f"Run date,Pull date|{FITTED},2024-01-06|{FITTED},2024-01-10", "5 9"),
        (f"Build date,In-service date,Failure date|2023-05-01,{FITTED},2024-01-06", "5"),
        ("Km al montar,Km al desmontar|100,105|200,209", "5 9"),
        ("failed_after_h,failed_before_h|2,5|9,", "2..5 9+"),
        ("Last inspection no crack (km),First inspection cracked (km)|2,5|9,", "2..5 9+"),
        # Late entry.
        ("Hours when records began,Total hours,Failed|0,5,1|2,9,0", "5 9+@2"),
        ("Delayed entry (h),Service hours,F/S|0,5,F|2,9,S", "5 9+@2"),
        ("Age at entry,Months followed after entry,Failed|0,5,1|6,3,0", "5 9+@6"),
        (f"Installed,Observation start,Observation end|{FITTED},2024-01-03,2024-01-10", "9@2"),
        # Lists side by side, and counts.
        ("Vendor A (h),Vendor B (h)|90,5|70,8|60,", "90 70 60 5 8"),
        ("Old design,New design|50+,25|30,50+|20,45|40,35", "50+ 30 20 40 25 50+ 45 35"),
        ("170 °C;190 °C|90;5|70;8|60;", "90 70 60 5 8"),
        ("Failure time,Failure qty,Suspension time,Suspension qty|5,2,9,7|6,3,,", "5x2 6x3 9+x7"),
        ("Life range (hours),Number of tubes|0-4,8|4-9,11|>9,14", "0..4x8 4..9x11 9+x14"),
        ("Hours,No. failed,No. unfailed|2,3,0|4,2,0|9,5,14", "2x3 4x2 9x5 9+x14"),
        ("km,Anzahl ausgefallen,Anzahl nicht ausgefallen|2,3,0|9,5,14", "2x3 9x5 9+x14"),
        ("Weeks,Status,Number of nozzles|2,F,1|4,F,3|7,F,1|9,S,8", "2 4x3 7 9+x8"),
        ("Miles at failure,Miles so far (not failed)|50,90|70,", "50 70 90+"),
        ("Seal,Hours|a,5|b,7|Still running,|Seal,Hours|c,9", "5 7 9+"),
        ("Failures (h)|5|7|Suspensions (h)|9", "5 7 9+"),
        (",Failed,|,Seal,Hours|,a,5|,b,7|,Still running,|,c,9", "5 7 9+"),
        ("Survivors,|Seal,Hours|c,9|Failures,|a,5|b,7", "9+ 5 7"),
        ("Readout (h),New fails,Still passing|1,3,17|2,5,12|3,2,10|4,1,9",
         "0..1x3 1..2x5 2..3x2 3..4 4+x9"),
        ("Inspection (h),Sound before,Failures|1,20,3|2,17,5|3,12,2|4,10,1",
         "0..1x3 1..2x5 2..3x2 3..4 4+x9"),
        # The time has no word of time, or stands beside columns that only seem to be lists.
        ("Drill,Holes to failure,Feed (mm/rev)|a,920,0.1|b,405,0.2", "920 405"),
        ("Torque Nm,N (x10^6 cycles),Runout|300,14.5,yes|380,7.5,no", "14.5+ 7.5"),
        ("Failure no.,Running hours|1,745|2,633|3,599|4,702", "745 633 599 702"),
        ("Loco,Odometer,Action|7,100,New set fitted|7,105,Failed|7,114,Latest reading", "5 9+"),
    ],
)  # fmt: skip
def test_layouts(read, table, expected):
    loaded = read(table)
    assert (lives(loaded), loaded.source.doubts) == (expected, ())


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        ("Hours,Status|5,Seal failed|9,Running", 'wording of "Seal failed"'),
        ("Failed at cycle,Test length (cycles)|5,9|-,9", "still running at the time in"),
        ("Vendor A (h),Vendor B (h)|90,5|70,8", "they were pooled"),
    ],
)
def test_what_was_inferred_is_warned_of(read, table, warning):
    assert warning in " ".join(read(table).source.warnings)


@pytest.mark.parametrize(
    "table",
    [
        "Hours,Failed: seal,Failed: shaft|5,1,0|7,0,1|9,0,0",
        "Seal failure (h),Shaft failure (h),Suspended (h)|5,,|,7,|,,9",
    ],
)
def test_a_column_for_each_mode(read, table):
    loaded = read(table)
    assert (lives(loaded), loaded.data.mode.tolist()) == ("5 7 9+", [0, 1, -1])


def test_pooled_lists_keep_their_groups_to_be_tested(read):
    (groups,) = read("Lot 1;Lot 2|90;5|70;8|60;7").covariates
    assert (groups.levels, groups.level.tolist()) == (("Lot 1", "Lot 2"), [0, 0, 0, 1, 1, 1])


@pytest.mark.parametrize(
    ("table", "names"),
    [
        ("Lot 1;Lot 2|90;5|70+;8|60;7", ("Lot 1", "Lot 2")),
        ("A failed (h);A running (h);B failed (h);B running (h)|90;99;5;9|70;;8;",
         ("A failed (h)", "B failed (h)")),
    ],
)  # fmt: skip
def test_by_keeps_pooled_lists_apart(read, table, names):
    loaded = read(table, by="Group")
    assert loaded.group_names == names
    assert loaded.group.tolist() == (loaded.data.time < 10).tolist()
    with pytest.raises(InputError, match="no such column"):
        read("Hours,Status|5,F|9,S", by="Group")


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("Truck,Mileage,Status,Year built|a,6461,failed,2015|b,3757,running,2013", "6461 3757+"),
        ("Hours,Status,Installation time (h)|5000,failed,3|9000,running,4", "5000 9000+"),
        ("Hours,Status,Last good vibration reading|5,failed,3.1|9,running,2.9", "5 9+"),
        ("Hours,Status,Hours since last inspection|50,failed,3|90,running,2", "50 90+"),
        ("Hours,Status,Min cycle time,Max cycle time|50,failed,1,3|90,running,2,4", "50 90+"),
        ("Hours,Status,Repairs|5,failed,1|7,failed,1|9,running,3", "5 7 9+"),
        ("Unit,Hours,Samples|a,5,1|b,6,1|c,7,4|d,8,2", "5 6 7 8"),
        ("Hours,Status,Seal failure,Shaft failure|5,F,yes,no|7,F,no,no|8,F,no,yes", "5 7 8"),
        ("Hours to failure,Crack detected (h)|5,|9,7", "5 9"),
        ("Hours to failure,Remarks|5,seal failed|7,|9,new spare fitted", "5 7 9"),
        ("Hours,Failure mode|5,fatigue|7,lubrication|9,installation", "5 7 9"),
        ("Hours,Status|5,Failed without warning|7,failed before PM|9,running", "5 7 9+"),
        ("Hours|h|5|9", "5 9"),
        ('Hours,Status|5,"Failed, spare OK"|9,running', "5 9+"),
        ("Hours,Status|5,leak not fixed|9,running", "5 9+"),
        ("Months in service at burst,Oil lost (L)|5,35|9,8", "5 9"),
        ("Entry age (h),Age at failure or last check (h),Status|0,5,F|2,9,S", "5 9+@2"),
        ("Seal,Hours|a,5|pump still running,|b,7", "5 7"),
        ("Type: 1 = steel; 2 = brass,,|Hours,Type,Status|5,1,F|9,2,S", "5 9+"),
        ("Pump,Hours,Status,Number of stages|a,5,F,1|b,7,F,1|c,9,S,3", "5 7 9+"),
        ("Lot 1 (h);Lot 2 (h)|h;h|1\xa0933,5;3\xa0139|2\xa0000;", "1933.5 2000 3139"),
    ],
)  # fmt: skip
def test_another_column_or_word_does_not_overrule_a_plain_file(read, table, expected):
    assert lives(read(table)) == expected


@pytest.mark.parametrize("phrase", ["Stopped working", "still leaking", "worn out, new fitted"])
def test_a_phrase_that_only_sounds_like_a_survivor_is_asked_about(read, phrase):
    with pytest.raises(QuestionError, match="is not clear"):
        read(f'Hours,Status|5,Failed|7,"{phrase}"|9,Running')


@pytest.mark.parametrize(
    ("table", "doubt"),
    [
        ("Hours,Status,Vehicles|4,F,2|5,F,1|7,F,3|8,F,2|9,S,14", "count may be in"),
        ("Hours,Status,Phases|4,F,3|5,F,1|7,F,3|8,F,3|9,S,1", ""),
        ("Hours;Status;Load|500;F;1,5|1,250;F;2,5|2,000;S;1,5", "beside whole hundreds"),
        ("Hours;Status;Load|500;F;1,5|1.250;F;2,5|2.000;S;1,5", ""),
        ("Year,Status|2015,F|2019,F|2021,S", "calendar years"),
    ],
)  # fmt: skip
def test_a_likely_misreading_makes_the_answer_provisional(read, table, doubt):
    doubts = " ".join(read(table).source.doubts)
    assert doubt in doubts and bool(doubts) == bool(doubt)


@pytest.mark.parametrize(
    "phrase",
    [
        *("almost failed", "failure expected", "no sign of failure", "not yet failed"),
        *("failure not found", "suspected crack", "Removed working (upgrade)"),
        *("crack check passed", "crack free", "failure prevented", "removed to prevent failure"),
    ],
)
@pytest.mark.parametrize("failure", ["failed", "seal failed"])
def test_a_failure_that_is_denied_or_hedged_is_asked_about_and_not_suggested(read, phrase, failure):
    with pytest.raises(QuestionError, match="is not clear") as asked:
        read(f"Hours,Status|5,{failure}|7,{phrase}|9,running")
    assert asked.value.settings == {"failed_value": failure}


def test_assets_that_fail_again_since_one_start_may_be_a_log(read):
    rows = (f"E{n},2020-0{n}-01,202{year}-0{n + 3}-15" for n in (1, 2, 3) for year in (1, 4))
    assert (
        "rise from row to row"
        in read("|".join(["Escalator,Commissioned,Failed on", *rows])).source.doubts[0]
    )


def test_an_orders_times_of_day_bound_no_life(read):
    orders = "|".join(
        f"{4000 + n},P-1,2024-01-{day},08:00,1{n}:30" for n, day in enumerate((13, 18, 27))
    )
    assert lives(read(f"Order,Equipment,Failure date,Start,End|{orders}")) == "5 9"


def test_failures_and_survivors_on_sheets_of_their_own(tmp_path):
    def book(survivors):
        with pd.ExcelWriter(path := tmp_path / "parts.xlsx") as writer:
            pd.DataFrame({"Hours": [5, 7]}).to_excel(writer, sheet_name="Failures", index=False)
            pd.DataFrame(survivors).to_excel(writer, sheet_name="Still running", index=False)
        return path

    assert lives(read_lifetimes(book({"Hours so far": [9, 8], "Site": ["a", "b"]}))) == "5 7 9+ 8+"
    assert lives(read_lifetimes(book({"Hours": [9, 8]}), sheet="Failures")) == "5 7"
    with pytest.raises(InputError, match='sheet "Still running", row 3'):
        read_lifetimes(book({"Hours": [9, -8]}))
    with pytest.raises(InputError, match="their columns differ"):
        read_lifetimes(book({"Days": [9, 8]}))


def test_two_ages_of_one_part_are_not_pooled(read):
    with pytest.raises(QuestionError):
        read("Sist hel (h),Sprucken (h)|100,150|250,300|200,250")


@pytest.mark.parametrize(
    ("table", "settings", "expected"),
    [
        ("Cycles,Censor|5,0|9,1|7,0", {"failed_value": "0"}, "5 9+ 7"),
        ('Miles,Status|"29,027",F|"46,903",S', {"decimal": "."}, "29027 46903+"),
        ("Age in,Age out,Status,Count|0,5,F,1|2,9,S,4", {"entry_column": "Age in"}, "5 9+x4@2"),
        (f"Report as of 10-Jan-2024,|Fitted,Removed|{FITTED},2024-01-06|{FITTED},In service",
         {"end": "2024-01-10"}, "5 9+"),
        ("Install date,Failure date|20240101,20240106|20240102,99991231", {"end": "2024-01-06"},
         "5 4+"),
        ("Artikel,Timmar|48113,900|48290,1700", {"time_column": "Timmar"}, "900 1700"),
        ("Hours,Status|5,failed|7,non-repairable failure|9,running",
         {"failed_value": "failed,non-repairable failure"}, "5 7 9+"),
        ("Hours,Status|5,kapot|9,werkt", {"failed_value": "kapot"}, "5 9+"),
        ('Hours,Status|5,failed|7,removed OK|9,"Retired, working"', {"failed_value": "failed"},
         "5 7+ 9+"),
        ("Hours,Event,Count|5,2,1|9,0,3", {"failed_value": "2"}, "5 9+x3"),
        ("start,stop,event,age|0,50,1,31|10,70,0,44", {"entry_column": "start"}, "50 70+@10"),
        ("Hours,Note|5,|9,still running", {"status_column": "Note", "failed_value": "empty"},
         "5 9+"),
    ],
)  # fmt: skip
def test_the_advice_leads_to_the_right_lives(read, table, settings, expected):
    with pytest.raises(QuestionError) as asked:
        read(table)
    assert asked.value.settings == settings
    assert lives(read(table, **settings)) == expected

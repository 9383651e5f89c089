"""Which columns bound a life: the two ends of an interval, and the age at entry."""

from itertools import product

import numpy as np

from wearbook.read.lifetimes.intervals import LAST_SEEN_HINTS
from wearbook.read.lifetimes.status.states import CODES, SURVIVALS, senses
from wearbook.read.table import Column, Columns, Table, prefer
from wearbook.read.values.peek import peek
from wearbook.read.values.time_column import holds_times_of_day, is_at_fitting
from wearbook.read.words import MEASURES, is_only, key, mentions, names_a_count

_MOST_PAIRED = 40  # columns; keeps a very wide export quick
_STARTS = {  # what a "Start" beside an "End" may be
    "lower_column": "the last age at which a part was seen working",
    "entry_column": "the age at which watching began (late entry)",
    "start_column": "a meter's reading when a new part was fitted",
}


def choose_bounds(table: Table) -> None:
    """These are chosen before the time, as their headers could pass for a time's."""
    _choose_entry(table.columns)
    _choose_interval(table)


def _choose_entry(columns: Columns) -> None:
    about = columns.having("entry")
    for column in about:
        sides = {key(cell).removesuffix("_truncated") for cell in column.sample}
        if column.says("truncation") and (sides & {"right", "interval"} or column.says("upper")):
            raise columns.account.error(
                "the records are right-truncated: a part is listed only if it failed by some age."
                " Such data cannot be fitted here; add the parts that had not failed.",
                column.label,
            )
    ages = [c for c in about if c.holds("number") and is_only(c.header, "entry")]
    ages = ages or columns.named("entry") or [*filter(_tells_of_entry, columns.figures)]
    starts = [column for column in columns.having("start") if column.has_dates]
    if not ages and any(column.says("fitted") for column in starts):
        ages = [column for column in starts if column.says("watch")]  # "Observation start"
    columns.choose("entry_column", ages)


def _tells_of_entry(column: Column) -> bool:
    """True of "Age at study entry", "Hours when records began" and "Odometer when acquired"."""
    aged = column.holds("number") and bool(column.time_measure or mentions(column.header, "time"))
    watch_began = column.says("watch") and column.says("begin")
    entered = watch_began or column.role == "entry" or column.says("taken_over")
    return aged and entered and not column.says("follow_up", "since")


def _choose_interval(table: Table) -> None:
    """Choose the lower column, and the upper one as the time, if the table has them."""
    columns = table.columns
    spare = [c for c in columns.unchosen if not c.sample or c.holds("number", "date")]
    spare = [column for column in spare if column.role != "entry"][:_MOST_PAIRED]
    uppers = [columns.time] if columns.get("time_column") else spare
    if columns.is_settled("lower_column"):
        if lower := columns.get("lower_column"):
            ends = [
                c for c in uppers if _are_bounds(columns, lower, c) or _are_ends(columns, lower, c)
            ]
            columns.choose("time_column", ends[:1])
        return
    for begin in map(columns.get, ("entry_column", "start_column")):
        if begin and is_only(begin.header, "begin"):
            columns.choose("time_column", [c for c in spare if is_only(c.header, "finish")])
    last_seen = [c for c in columns.saying(*LAST_SEEN_HINTS) if c in spare and _may_be_an_age(c)]
    if last_seen and _bounds_failures(table, last_seen[0], uppers):
        _choose_last_seen(columns, last_seen[0])
    elif last_seen:
        last_seen[0].set_role("date" if last_seen[0].has_dates else "time")
    elif pair := _find_pair(table, [(a, b) for a, b in product(spare, uppers) if a is not b]):
        columns.take("lower_column", pair[0])
        columns.take("time_column", pair[1])


def _may_be_an_age(column: Column) -> bool:
    """False of "Hours since last inspection", "Last good reading" and "Last test (bar)"."""
    reading = (column.measure in MEASURES or column.role == "value") and not column.time_measure
    either = "or" in column.words  # "Age at failure or last check" is the time itself.
    return not (reading or either or column.says("since"))


def _bounds_failures(table: Table, last_seen: Column, uppers: list[Column]) -> bool:
    """False where that is the only end of a life, or is given for the survivors alone."""
    ends = [c for c in uppers if c is not last_seen and c.role != "start"]
    ends = [
        c for c in ends if c.distinct != {"0", "1"} and (c.has_dates or not last_seen.has_dates)
    ]
    if ends and (table.columns.saying("found") or _is_from_weibull_pp(last_seen)):
        return True
    seen = ~table.cells(last_seen).missing & table.live
    return any(
        np.any(seen & ~table.cells(end).missing) for end in prefer(ends, lambda c: c.is_timed)
    )


def _is_from_weibull_pp(column: Column) -> bool:
    return key(column.header).startswith("last_inspected")


def _choose_last_seen(columns: Columns, lower: Column) -> None:
    """A sheet may give the last inspection of parts whose failures were seen when they came."""
    sure = lower.says("seen_working") or columns.saying("found")
    if not sure and not lower.holds("number"):
        columns.warn_unused("lower_column", [lower])
        lower.set_role("lower")
        return
    columns.take("lower_column", lower)
    if not sure and not _is_from_weibull_pp(lower):
        columns.account.warn(
            f"Each failure was taken to lie between {lower.label} and its time. If the times are"
            " those of the failures themselves, set lower_column to 0."
        )


def _find_pair(table: Table, pairs: list[tuple[Column, Column]]) -> tuple[Column, Column] | None:
    columns = table.columns
    for pair in pairs:
        if _are_bounds(columns, *pair) and _are_in_order(table, *pair):
            return pair
    if any(columns.is_settled(option) and not columns.get(option) for option in _STARTS):
        return None  # The user has answered that a start is none of these.
    ends = (pair for pair in pairs if _are_ends(columns, *pair))
    return next((pair for pair in ends if _are_inspections(table, *pair)), None)


def _are_bounds(columns: Columns, lower: Column, upper: Column) -> bool:
    """True of "Hours lower" and "Hours upper", or L and R; not of a load's, nor beside a time."""
    a, b = key(lower.header), key(upper.header)
    lettered = a[:-1] == b[:-1] and a[-1:] + b[-1:] in ("lu", "lr")
    if not lettered and not (lower.says("lower") and upper.says("upper")):
        return False
    if upper.role == "censored":  # "Left censored" and "Right censored" are lists.
        return False
    others = [column for column in columns.having("time") if column not in (lower, upper)]
    if upper.says("bound") and any(column.named for column in others):  # "Max cycle time"
        return False
    # L and R may be sides, but not L and U.
    if upper.role in ("time", "date") or upper is columns.get("time_column") or a + b == "lu":
        return True
    return not any(column.is_observed for column in others) and not upper.says("condition")


def _are_in_order(table: Table, lower: Column, upper: Column) -> bool:
    """False of a left and a right wheel. A few slips are refused later, by their rows."""
    low, high = peek(table, lower), peek(table, upper)
    return low is None or high is None or bool(np.mean(low > high) < 0.2)


def _is_second_time(column: Column) -> bool:
    return key(column.header) in ("time2", "t2")  # as R's survival has it


def _are_ends(columns: Columns, lower: Column, upper: Column) -> bool:
    """True of "Start" and "End", "From" and "To", or time and time2: their meaning is open."""
    if _is_second_time(upper):
        return key(lower.header).removesuffix("1") == key(upper.header)[:-1]
    timed = upper.role == "time" or upper is columns.get("time_column")
    begins = (lower.role == "start" and not lower.says("at_risk")) or is_only(lower.header, "begin")
    ends = (timed and lower.measure == upper.measure) or is_only(upper.header, "finish")
    # No part fails at age 0, so of two ages the one with noughts is where watching began.
    noughts = "0" in lower.distinct - upper.distinct and lower.is_observed and not upper.named
    begins |= noughts and lower.role == upper.role == "time" and not lower.says("since")
    return begins and ends and not is_at_fitting(columns, lower)


def _are_inspections(table: Table, lower: Column, upper: Column) -> bool:
    """Start and end may be two inspections, late entry, or a meter's readings. Ask, if need be."""
    columns, low, high = table.columns, peek(table, lower), peek(table, upper)
    if low is None or high is None or lower.has_dates or upper.has_dates:
        return False
    if holds_times_of_day(lower) and any(column.has_dates for column in columns.all):
        return False  # the start and end of a job
    # Inspections fall on a few common ages, so their rows are counted or come again.
    spans = (low + 1j * high)[~np.isnan(low + high)]
    recurring = 2 * len(np.unique(spans)) <= len(spans) and np.nansum(low) > 0
    grouped = recurring or any(names_a_count(column.header) for column in columns.all)
    open_ends = sum(np.any(np.isnan(a) & ~np.isnan(b)) for a, b in ((low, high), (high, low)))
    statuses = columns.having("status", "censored", "failed")
    worded = any(senses(column) & {"interval", "left"} for column in statuses)
    failures = [*columns.saying("failures"), *(c for c in statuses if not c.distinct <= CODES)]
    tallied = any(column.holds("number") for column in failures)
    if worded or tallied or open_ends + grouped > 1:
        return True
    chained = np.any(low > 0) and np.isin(low[low > 0], high).mean() > 0.8
    aged = lower.says("age") or np.any(low == 0) or not lower.measure
    # A survivor with both a start and an end was hardly inspected twice.
    survivors = any(senses(column) & SURVIVALS for column in columns.unused) and not open_ends
    if (grouped and (recurring or not survivors)) or np.isnan(low).any() or _is_second_time(upper):
        raise _ask_of_start(columns, lower, "lower_column")
    raise _ask_of_start(columns, lower, "entry_column" if aged and not chained else "start_column")


def _ask_of_start(columns: Columns, start: Column, likeliest: str) -> Exception:
    others = [
        f"if it is {meaning}, set {option} to it"
        for option, meaning in _STARTS.items()
        if option != likeliest
    ]
    cause = f"if {start.label} is {_STARTS[likeliest]}, set {{}}; {'; '.join(others)};"
    return columns.ask(f"{cause} if none of these, set start_column to 0.", likeliest, start)

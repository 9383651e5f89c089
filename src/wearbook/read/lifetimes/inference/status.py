"""Which column tells the failures from the survivors."""

from wearbook.read.lifetimes.status.states import (
    FAILURES,
    STATES,
    SURVIVALS,
    is_listed,
    sense_of,
    senses,
)
from wearbook.read.table import Column, Columns, labels
from wearbook.read.words import is_only, mentions, role_of

ROLES = ("failed", "censored", "status")


def choose_status(columns: Columns, modes: list[Column]) -> None:
    """By the first of three rules that applies. `modes` are the columns that may give the modes."""
    if columns.is_settled("status_column"):
        return
    possible = [column for column in columns.unused if _may_tell(columns, column)]
    headed = [c for c in columns.having(*ROLES) if c in possible and c not in modes]
    worded = [column for column in possible if _is_worded(column, modes)]
    if _take_by_header(columns, headed, worded, modes):
        return
    by_cells = worded or ([] if columns.has_header else [*filter(is_clear, possible)])
    if not _take_by_cells(columns, by_cells):
        _ask_if_any_may_tell(
            columns, [c for c in possible if c not in modes], by_cells, headed, modes
        )


def _take_by_header(
    columns: Columns, headed: list[Column], worded: list[Column], modes: list[Column]
) -> bool:
    """Rule 1: a header such as "Status", "Failed" or "Censored"."""
    best = (
        [column for column in headed if len(headed) > 1 and _shares_a_word(columns.time, column)]
        or [column for column in headed if column.named or is_clear(column)]
        or [column for column in worded if column.says("kind")][:1]  # "Order type"
        or [column for column in columns.named(*ROLES) if not (column.sample or worded or modes)]
    )
    status = columns.choose("status_column", best)
    if status and (others := [column for column in worded if column is not status]):
        columns.account.warn(
            f"The status may also be in {labels(others)}. To use that, set status_column to"
            f" {others[0].quoted}."
        )
    return bool(status)


def _take_by_cells(columns: Columns, worded: list[Column]) -> bool:
    """Rule 2: the one column that reads like a status, as "breakdown" and "preventive" do."""
    return len(worded) == 1 and bool(columns.assume("status_column", worded[0]))


def _ask_if_any_may_tell(
    columns: Columns,
    others: list[Column],
    worded: list[Column],
    headed: list[Column],
    modes: list[Column],
) -> None:
    """Rule 3: to count every row as a failure is safe only if no column says otherwise."""
    # Both ends of an interval tell who failed, and so does a column of modes.
    told = bool(modes or columns.get("lower_column"))
    if suspects := [*worded, *_suspects(others, told=told), *headed]:
        raise _ask(columns, [*dict.fromkeys(suspects)])
    columns.warn_unused("status_column", [*filter(_states_in, others)], provisional=True)


def _suspects(columns: list[Column], *, told: bool) -> list[Column]:
    """Columns with a word such as "broken", with yes and no, or with F and S among others."""
    words = [c for c in columns if any(map(_is_of_a_life, _states_in(c)))]
    flags = [] if told else [c for c in columns if is_clear(c) and len(senses(c)) > 1]
    letters = [c for c in columns if {"failed", "suspended"} <= senses(c) and c.role != "unit"]
    return [*words, *flags, *letters]


def _ask(columns: Columns, suspects: list[Column]) -> Exception:
    cause, first = f"{labels(suspects)} may tell which parts failed. Set", suspects[0]
    count = "for a number of parts, set count_column."
    if first.holds("number") and not is_clear(first):
        cause += f" status_column to 0 if all of them failed, or else to that; {count}"
        return columns.account.error(cause, status_column=0)
    cause += f" {{}}, or to 0 if all of them failed; {count}"
    return columns.ask(cause, "status_column", first)


def _may_tell(columns: Columns, column: Column) -> bool:
    """False of a car's sides, a place, a grade, what is said of a work order, and "Failure no"."""
    sense, role = senses(column), column.role
    sides = sense <= {"left", "right"} and not column.named and role not in ("status", "censored")
    of_orders = "order" in sense and not sense & {*STATES, "yes", "no"}
    orders = of_orders and bool(columns.saying("order", "kind"))
    numbering = column.is_running_number or (column.is_label and len(column.distinct) > 4)
    grades = not role and all(is_only(cell, "grade") for cell in column.distinct)
    return not (sides or orders or grades or role in ("entry", "region") or numbering)


def is_clear(column: Column) -> bool:
    """Whether every cell is a known status, a yes or a no."""
    return senses(column) <= {*STATES, "yes", "no"}


def _is_worded(column: Column, modes: list[Column]) -> bool:
    """Whether the cells alone show a status: failures and survivors, or failures only."""
    sense = senses(column)
    if not (is_clear(column) or (column not in modes and _states_in(column))):
        return False
    both = bool(sense & FAILURES and sense & SURVIVALS)
    return both or sense == {"failed"} or ("end" in sense and column.says("kind"))


def _states_in(column: Column) -> list[str]:
    """Words such as "breakdown", even among unknown ones. A lone letter may be a size or a name."""
    found = [cell for cell in column.distinct if len(cell) > 1 and sense_of(cell) in STATES]
    if column.says("incidental"):
        return [*filter(is_listed, found)]
    # Remarks on how parts failed tell nothing apart.
    remarks = all(sense_of(cell) == "failed" and not is_listed(cell) for cell in found)
    return [] if remarks else found


def _is_of_a_life(word: str) -> bool:
    """True of "broken" and "still running". "OK", "active" and "planned" are said of much else."""
    return sense_of(word) in (*FAILURES, "suspended") or mentions(word, "censored")


def _shares_a_word(time: Column, status: Column) -> bool:
    """True of "Fan hours" and "Fan status"."""
    both_long = len(time.words) > 1 and len(status.words) > 1
    return both_long and status.words[0] == time.words[0] and not role_of(time.words[0])[0]

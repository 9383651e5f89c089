"""Which column tells the failures from the survivors, and whether it gives their modes too."""

import numpy as np

from wearbook.read.lifetimes.modes import headed_as_modes, tells_no_mode
from wearbook.read.lifetimes.status.states import (
    FAILURES,
    STATES,
    SURVIVALS,
    is_listed,
    sense_of,
    senses,
)
from wearbook.read.table import Column, Columns, Table, labels
from wearbook.read.words import is_only, mentions, role_of

_ROLES = ("failed", "censored", "status")


def choose_status(table: Table) -> None:
    columns = table.columns
    if (by := columns.get("by")) and _groups_are_modes(table, by):
        columns.reopen("by")
        columns.take("mode_column", by)
    if columns.is_settled("mode_column"):
        modes = [*filter(None, [columns.get("mode_column")])]
    else:
        modes = [column for column in headed_as_modes(columns) if not _is_plain_status(column)]
    if not columns.is_settled("status_column"):
        _choose(columns, modes)
    if status := columns.get("status_column"):
        if not modes and not columns.is_settled("mode_column") and _lists_modes(table, status):
            columns.take("mode_column", status)
    elif modes and not columns.is_settled("status_column"):
        columns.take("status_column", modes[0])
        columns.take("mode_column", modes[0])
    elif table.options.failed_value is not None:
        raise table.account.error("failed_value is set, but no status. Set status_column too.")


def _choose(columns: Columns, modes: list[Column]) -> None:
    """By header; or else by cells such as "failed"; or else ask, if any column may be it."""
    possible = [column for column in columns.unused if _may_tell(columns, column)]
    headed = [c for c in columns.having(*_ROLES) if c in possible and c not in modes]
    worded = [
        c
        for c in possible
        if _is_worded(c) and (_is_clear(c) or (c not in modes and _states_in(c)))
    ]
    if status := columns.choose("status_column", _by_header(columns, headed, worded, modes)):
        if others := [column for column in worded if column is not status]:
            columns.account.warn(
                f"The status may also be in {labels(others)}. To use that, set status_column to"
                f" {others[0].quoted}."
            )
        return
    by_cells = worded or ([] if columns.has_header else [*filter(_is_clear, possible)])
    if len(by_cells) == 1:
        columns.assume("status_column", by_cells[0])
        return
    others = [column for column in possible if column not in modes]
    # Both ends of an interval tell who failed, and so does a column of modes.
    told = bool(modes or columns.get("lower_column"))
    suspects = [*by_cells, *_suspects(others, told=told), *headed]
    if suspects:
        raise _ask(columns, [*dict.fromkeys(suspects)])
    columns.warn_unused("status_column", [*filter(_states_in, others)], provisional=True)


def _by_header(
    columns: Columns, headed: list[Column], worded: list[Column], modes: list[Column]
) -> list[Column]:
    """The columns whose headers fit best. An empty one counts only if nothing else could."""
    beside_time = [column for column in headed if _shares_a_word(columns.time, column)]
    empty = [column for column in columns.named(*_ROLES) if not column.sample]
    return (
        (beside_time if len(headed) > 1 else [])
        or [column for column in headed if column.named or _is_clear(column)]
        or [column for column in worded if column.says("kind")][:1]
        or ([] if worded or modes else empty)
    )


def _suspects(columns: list[Column], *, told: bool) -> list[Column]:
    """Columns with a word such as "broken", with yes and no, or with F and S among others."""
    words = [c for c in columns if any(map(_is_of_a_life, _states_in(c)))]
    flags = [] if told else [c for c in columns if _is_clear(c) and len(senses(c)) > 1]
    letters = [c for c in columns if {"failed", "suspended"} <= senses(c) and c.role != "unit"]
    return [*words, *flags, *letters]


def _ask(columns: Columns, suspects: list[Column]) -> Exception:
    cause, first = f"{labels(suspects)} may tell which parts failed. Set", suspects[0]
    count = "for a number of parts, set count_column."
    if first.holds("number") and not _is_clear(first):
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


def _is_clear(column: Column) -> bool:
    """Whether every cell is a known status, a yes or a no."""
    return senses(column) <= {*STATES, "yes", "no"}


def _is_worded(column: Column) -> bool:
    """Whether the cells alone show a status."""
    sense = senses(column)
    both = bool(sense & FAILURES and sense & SURVIVALS)
    return both or sense == {"failed"} or ("end" in sense and column.says("kind"))


def _states_in(column: Column) -> list[str]:
    """Words such as "breakdown", even among unknown ones. A lone letter may be a size or a name."""
    found = [cell for cell in column.distinct if len(cell) > 1 and sense_of(cell) in STATES]
    if column.says("replicate"):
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


def _is_plain_status(column: Column) -> bool:
    """True of a "Reason" that reads "breakdown" and "preventive"; "cracked" and "broken" differ."""
    failures = {cell.lower() for cell in column.distinct if sense_of(cell) == "failed"}
    return _is_clear(column) and len(failures) < 2


def _lists_modes(table: Table, status: Column) -> bool:
    """True of a status that reads "seal", "bearing" and "running"."""
    listed = {sense_of(cell) for cell in status.distinct if is_listed(cell)}
    phrases = {cell.casefold() for cell in status.distinct if not is_listed(cell)}
    modes = [phrase for phrase in phrases if sense_of(phrase) in ("unknown", "failed")]
    lettered = senses(status) <= STATES.keys() and all(len(mode) == 1 for mode in modes)
    if (
        len(modes) < 2
        or lettered
        or not status.holds("text")
        or listed & {*FAILURES, "yes", "no", "end"}
    ):
        return False
    return bool(senses(status) & SURVIVALS or table.options.failed_value or status.says("mode"))


def _groups_are_modes(table: Table, by: Column) -> bool:
    """Groups that are the modes, or the status, would each lose the survivors."""
    columns = table.columns
    likely = (c for c in columns.unused if _is_clear(c) and (c.role in _ROLES or c.holds("text")))
    status = columns.get("status_column") or next(likely, None)
    if status in (None, by) and by.role in _ROLES and _is_clear(by):
        cause = "by names the status, but a life needs failures and suspensions together."
        raise columns.account.error(f"{cause} Leave by out.", by.label, by=None)
    if "mode_column" in columns.given:
        return by is columns.get("mode_column")
    headed = by.says("mode", "cause") and not by.says("condition")
    if status is None or status is by:
        texts = table.cells(by).texts[0]
        return headed or any(len(text) > 1 and sense_of(text) in SURVIVALS for text in texts)
    # Beside a status, modes are what the rows of one status lack.
    codes = table.cells(status).texts[1][table.live]
    with_mode = ~table.cells(by).saying(tells_no_mode)[table.live]
    lacking = len(np.unique(codes[with_mode])) < len(np.unique(codes))
    return lacking or (headed and mentions(by.header, "failed"))

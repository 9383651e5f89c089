"""A column of failure modes may be the status too, or be what `by` names."""

import numpy as np

from wearbook.read.lifetimes.inference.status import ROLES, is_clear
from wearbook.read.lifetimes.modes import headed_as_modes, tells_no_mode
from wearbook.read.lifetimes.status.states import (
    FAILURES,
    STATES,
    SURVIVALS,
    is_listed,
    sense_of,
    senses,
)
from wearbook.read.table import Column, Table
from wearbook.read.words import mentions


def possible_modes(table: Table) -> list[Column]:
    """The columns that are given or headed as modes, and are more than a status."""
    columns = table.columns
    if (by := columns.get("by")) and _groups_are_modes(table, by):
        columns.reopen("by")
        columns.take("mode_column", by)
    if columns.is_settled("mode_column"):
        return [*filter(None, [columns.get("mode_column")])]
    return [column for column in headed_as_modes(columns) if not _is_mere_status(column)]


def share_status_and_mode(table: Table, modes: list[Column]) -> None:
    """A status may list the modes, and modes may stand in for a status."""
    columns = table.columns
    if status := columns.get("status_column"):
        if not modes and not columns.is_settled("mode_column") and _lists_modes(table, status):
            columns.take("mode_column", status)
    elif modes and not columns.is_settled("status_column"):
        columns.take("status_column", modes[0])
        columns.take("mode_column", modes[0])
    elif table.options.failed_value is not None:
        raise table.account.error("failed_value is set, but no status. Set status_column too.")


def _is_mere_status(column: Column) -> bool:
    """True of a "Reason" that reads "breakdown" and "preventive"; "cracked" and "broken" differ."""
    failures = {cell.lower() for cell in column.distinct if sense_of(cell) == "failed"}
    return is_clear(column) and len(failures) < 2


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
    likely = (c for c in columns.unused if is_clear(c) and (c.role in ROLES or c.holds("text")))
    status = columns.get("status_column") or next(likely, None)
    if status in (None, by) and by.role in ROLES and is_clear(by):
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

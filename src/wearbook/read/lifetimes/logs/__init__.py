"""The lives in a table's rows: the rows themselves, or the gaps between an asset's rows.

`evidence` judges which it is, unless the option `times` says so. `gaps` makes a log's lives.
"""

import numpy as np

from wearbook.read.lifetimes.assets import find_asset, guess_asset
from wearbook.read.lifetimes.logs.evidence import RowKind, judge
from wearbook.read.lifetimes.logs.gaps import Log, as_gaps, as_inspections
from wearbook.read.lifetimes.rows import Lives, Rows, as_parts, rows_of
from wearbook.read.lifetimes.status.states import State
from wearbook.read.table import Column, Table, prefer
from wearbook.records import Events, Lifetimes


def find_lives(table: Table, rows: Rows) -> tuple[Lives, Lives | None]:
    """The lives and, if the file does not settle it, those that a running meter would give."""
    columns, account, told = table.columns, table.account, table.options.times
    if not len(rows.state):
        return Lives(rows.parts), None
    if rows.parts.lower is not None or columns.get("entry_column"):
        if told == "cumulative":
            raise account.error('times is "cumulative", but a log has no intervals or late entry.')
        return Lives(_as_ages(table, rows)), None
    headed, between = find_asset(table), columns.time.says("between")
    if told == "ages" or (between and not told):
        events = _in_row_order(table, rows, headed) if between or headed else None
        return Lives(_as_ages(table, rows), events), None

    asset = headed or guess_asset(table)
    kind = RowKind.EVENTS if told else judge(table, rows, asset, headed=bool(headed))
    whose = f"each asset in {asset.label}" if asset else "one asset"
    if kind is RowKind.AGES:
        return Lives(_as_ages(table, rows, one_asset=not asset)), None
    if kind is RowKind.AGES_OR_EVENTS:
        account.doubt(
            f"The times of {whose} rise from row to row. They were read as ages, as the rows may"
            " just be sorted; if they are a running meter, the lives are the gaps between them."
            ' Set times to "cumulative", or to "ages" to confirm.'
        )
        return Lives(_as_ages(table, rows)), as_gaps(table.quietly(), rows, asset)
    columns.take("unit_column", asset)
    if kind is RowKind.INSPECTIONS:
        tell = account.doubt if State.SUSPENDED in rows.state else account.warn
        tell(
            f"The rows were read as inspections of {whose}: a part failed between its last sound"
            ' inspection and the next. If each row is a separate part, set times to "ages"; if'
            ' each renews the part, to "cumulative".'
        )
        return as_inspections(Log.of(table, rows, asset).by_time()), None
    _explain_events(table, rows, kind, whose)
    return as_gaps(table, rows, asset), None


def _explain_events(table: Table, rows: Rows, kind: RowKind, whose: str) -> None:
    account = table.account
    said = (
        f"The rows were read as the events of {whose}, and the lives are the gaps between them:"
        " each failure or planned job renews the part."
    )
    if not table.options.times and rows.origin is not None:
        said += ' If they are separate parts, set times to "ages".'
    tell = {RowKind.EVENTS: account.note, RowKind.LIKELY_EVENTS: account.warn}
    tell.get(kind, account.doubt)(said)
    for column in table.columns.saying("part"):
        if 1 < len(column.distinct) <= len(column.sample) / 2:
            account.doubt(
                f"The gaps lie between any two events of an asset, whatever {column.label} says."
                f" For the life of each part, set by to {column.quoted}."
            )


def _as_ages(table: Table, rows: Rows, *, one_asset: bool = False) -> Lifetimes:
    if rows.origin is None:
        raise _no_start(table, one_asset=one_asset)
    columns, parts = table.columns, rows.parts
    if State.START in rows.state and State.END in rows.state:
        starts = rows_of(table, parts, rows.state == State.START)
        cause = "{} starts an asset's watch. Set unit_column to the asset."
        table.refuse(table.cells(columns["status_column"]), starts, cause)
    return as_parts(table, rows)


def _no_start(table: Table, *, one_asset: bool) -> Exception:
    columns = table.columns
    cause = f"{columns.time.label} holds dates, and ages need the dates of installation too."
    if others := [column for column in columns.unused if column.has_dates]:
        start = prefer(others, lambda column: not table.cells(column).missing.any())[0]
        return columns.ask(f"{cause} Set {{}}, for example.", "start_column", start)
    cause += " Add them as start_column, or set start to one date for all, such as 2024-01-31."
    if one_asset and not columns.having("unit") and not columns.get("count_column"):
        cause += ' If these are the events of one asset, set times to "cumulative".'
        return table.account.error(cause, times="cumulative")
    if one_asset:
        cause += " If the rows are the events of assets, set unit_column to the asset."
    example = ("part,installed,removed", "A,2023-01-31,2024-03-02", "B,2023-05-10,2024-01-15")
    return table.account.unreadable(cause, *example)


def _in_row_order(table: Table, rows: Rows, asset: Column | None) -> Events | None:
    """The events behind gaps that are listed as they came. Sorted gaps show no trend."""
    columns, account = table.columns, table.account
    declined = "unit_column" in columns.given and not asset
    if declined or rows.parts.count.max() > 1 or rows.origin is None:
        return None
    log = Log.of(table, rows, asset)
    steps = log.gaps[~log.first]
    if len(steps) and np.all(steps >= 0):
        tell = account.note if table.options.times else account.warn
        tell(
            "The times rise from row to row, so they were taken to be sorted and not tested for"
            " trend. If this is the order in which they came, no one law of life applies."
        )
        return None
    if len(steps) > 3 and np.all(steps <= 0):
        account.warn(
            "The times were taken to be in the order in which they came. If they were sorted,"
            " their trend means nothing: set unit_column to 0."
        )
    columns.take("unit_column", asset)
    return log.events(table, log.parts.time)

"""Cells as dates, in days since 1970."""

import numpy as np

from wearbook.read.shapes import date_form, month_number
from wearbook.read.table import Table
from wearbook.read.table.cells import Cells, Digits, whole_numbers
from wearbook.read.values.numbers import clock_hours
from wearbook.records import Floats, Integers

_ORDERS = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}
_SERIAL_OF_1970 = 25_569


def _days(year: Integers, month: Integers, day: Integers) -> Floats:
    """NaN for a day that the calendar lacks."""
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    first, after = (
        start.astype("datetime64[D]").astype(np.int64)
        for start in (months, months + np.timedelta64(1, "M"))
    )
    real = (month >= 1) & (month <= 12) & (day >= 1) & (day <= after - first) & (year >= 1900)
    return np.where(real & (year < 2200), first + day - 1.0, np.nan)


def _dated(form: dict[str, str], digits: Digits, order: str) -> Floats:
    """The days that one shape's digits spell; `order` counts where the shape leaves it open."""
    widths = [len(form.get(part, "")) for part in "abc"]
    *parts, rest = np.split(digits, np.cumsum(widths), axis=1)
    if "month" in form:
        order = "dmy"
    elif widths[0] == 4:
        order = "ymd"
    year, month, day = (whole_numbers(parts[order.index(letter)]) for letter in "ymd")
    if "month" in form:
        month += month_number(form["month"])
    if widths[order.index("y")] == 2:
        year += np.where(year < 69, 2000, 1900)
    days = _days(year, month, day if widths[order.index("d")] else day + 1)
    if clock := form.get("clock"):
        hours = clock_hours(clock, rest)
        if half := form.get("half"):
            hours = np.where(hours < 13, hours % 12 + 12 * (half.upper() == "PM"), np.nan)
        days += np.where(hours <= 24, hours, np.nan) / 24
        if zone := form.get("zone"):
            ahead = clock_hours("99:99", rest[:, clock.count("9") :]) / 24
            days -= ahead if zone[0] == "+" else -ahead
    return days


def _likelihood(days: Floats) -> float:
    """Dates tend to run in order, and not all to lie in the first twelve days of one month."""
    known = days[~np.isnan(days)]
    return float(np.mean(np.diff(known) >= 0) + (np.ptp(known) > 12) / 2) if len(known) > 1 else 0.0


def read_dates(table: Table, cells: Cells) -> Floats:
    """The days, NaN where a cell is empty or refused. One order of day and month must fit all."""
    orders, is_open = _possible_orders(cells, table.options.date_order)
    days = _in_each_order(table, cells, orders)
    order = _best_order(table, cells, days)
    how = f' in the order {_ORDERS[order]} (date_order is "{order}")' if is_open else ""
    if is_open:
        table.account.note(f"Dates were read{how}.")
    table.refuse(cells, np.isnan(days[order]) & ~cells.missing, f"{{}} is not a date{how}.")
    return days[order]


def _possible_orders(cells: Cells, given: str | None) -> tuple[list[str], bool]:
    """The orders to try, and whether any cell leaves its order open, as 03/04/2021 does."""
    forms = [date_form(shape) or {} for shape, _, _ in cells.by_shape()]
    gaps = {form["gap"] for form in forms if "gap" in form and len(form["a"]) < 4}
    orders = ["dmy"]
    if gaps and gaps != {"."}:  # By custom 31.01.24 starts with the day.
        orders.append("mdy")
    if "-" in gaps:  # Only 24-01-31 may start with the year.
        orders.append("ymd")
    return [given] if given else orders, bool(gaps)


def _in_each_order(table: Table, cells: Cells, orders: list[str]) -> dict[str, Floats]:
    days = {order: np.full(len(cells), np.nan) for order in orders}
    for shape, _, at in cells.by_shape():
        digits = cells.digits(at)
        form = {"a": "9999", "b": "99", "c": "99"} if shape == "9" * 8 else date_form(shape)
        for order in orders:
            if form:
                days[order][at] = _dated(form, digits, order)
            elif shape.replace(",", ".").rstrip("9") in ("", "99999.") and shape.count("9") >= 5:
                days[order][at] = _of_serials(shape, digits)
                table.account.note("Numbers such as 45322 were read as spreadsheet dates.")
    return days


def _of_serials(shape: str, digits: Digits) -> Floats:
    serial = whole_numbers(digits[:, :18]) / 10.0 ** (min(digits.shape[1], 18) - 5)
    return np.where((serial < 80_000) & (shape[5:6] != "9"), serial - _SERIAL_OF_1970, np.nan)


def _best_order(table: Table, cells: Cells, days: dict[str, Floats]) -> str:
    """The order that gives the most dates. If another gives as many, but other ones, ask."""
    live = table.in_use(cells)
    fits = {order: np.count_nonzero(live & ~np.isnan(days[order])) for order in days}
    tied = [order for order in days if fits[order] == max(fits.values())]
    order, *rivals = sorted(tied, key=lambda order: -_likelihood(days[order][live]))
    for rival in rivals:
        if (differ := live & (np.abs(days[order] - days[rival]) > 0)).any():
            raise table.error(
                cells,
                int(differ.argmax()),
                f'{{}} may be {_ORDERS[order]} or {_ORDERS[rival]}. Set date_order to "{order}" or'
                f' to "{rival}".',
                date_order=order,
            )
    return order

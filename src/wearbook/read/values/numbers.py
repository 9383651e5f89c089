"""Cells as numbers: decimal marks, thousands separators and units of measure."""

import re

import numpy as np

from wearbook.read.shapes import DURATION, NINES, NUMBER, date_form
from wearbook.read.sources.grid import NO_RESULT, STORED
from wearbook.read.table import Table
from wearbook.read.table.cells import Cells, Digits, whole_numbers
from wearbook.read.words import MEASURES, key, measure_of, quoted, same_measure
from wearbook.records import Floats, Integers

# The digits that a float holds exactly, and a long double where the machine has one.
_EXACT_DIGITS, _EXACT_LONG_DIGITS = 15, 18 if np.finfo(np.longdouble).nmant >= 63 else 15
_MARK_NAMES = {".": "point", ",": "comma"}


def read_numbers(table: Table, cells: Cells) -> tuple[Floats, str]:
    """The numbers, NaN where a cell is empty or refused, and their unit of measure.

    Cells of one shape, such as 999,99, are read together by the patterns in shapes.py.
    """
    mark = table.options.decimal or _decimal_mark(table, cells)
    values = np.full(len(cells), np.nan)
    measure, measures = np.zeros(len(cells), np.intp), {"": 0}
    for shape, stored, at in cells.by_shape():
        if match := NUMBER["." if stored else mark].fullmatch(shape):
            values[at] = _values(cells.digits(at), match)
            if match["gap"]:
                values[at[cells.digits(at)[:, 0] == 0]] = np.nan
            if match["measure"]:
                measure[at] = measures.setdefault(match["measure"], len(measures))
            if not stored and re.search("[.,]", shape) and (match["gap"] or mark == ","):
                table.account.note(
                    f'Numbers were read with a decimal {_MARK_NAMES[mark]} (decimal is "{mark}").'
                )
        elif DURATION.fullmatch(shape):
            values[at] = clock_hours(shape, cells.digits(at))
            measure[at] = measures.setdefault("h", len(measures))
            table.account.note("A time such as 12:30 was read as hours and minutes.")
    table.refuse(
        cells, ~np.isfinite(values) & ~cells.missing, lambda at: _why(cells.text(at), mark)
    )
    return values, _measure(table, cells, values, measure, list(measures))


def _values(digits: Digits, match: re.Match[str]) -> Floats:
    """The numbers that one shape's digits spell, rounded as `float` rounds them."""
    places, power = len(match["fraction"] or ""), (match["power"] or "").replace("−", "-")
    count = match["whole"].count("9") + places
    values, slow = np.empty(len(digits)), np.ones(len(digits), bool)
    # Dividing two exact numbers rounds correctly, and is five times faster than reading text.
    if not power and count <= _EXACT_DIGITS:
        values, slow = whole_numbers(digits) / 10.0**places, ~slow
    elif not power and count <= _EXACT_LONG_DIGITS:
        fine = whole_numbers(digits).astype(np.longdouble) / np.longdouble(10**places)
        values = fine.astype(float)
        # Rounding twice goes wrong only from exactly half way.
        rest = np.abs((fine - values).astype(float))
        slow = (rest == np.spacing(values) / 2) | (rest == np.spacing(values) / 4)
    form = f"{'9' * (count - places)}.{'9' * places}e{power or 0} ".encode()
    text = np.tile(np.frombuffer(form, np.uint8), (int(slow.sum()), 1))
    text[:, np.frombuffer(form, np.uint8) == ord("9")] = digits[slow] + ord("0")
    values[slow] = np.fromstring(text.tobytes(), sep=" ")
    return -values if match["sign"] not in ("", "+") else values


def clock_hours(shape: str, digits: Digits) -> Floats:
    """Hours from the digits of 9:99 or 9:99:99.9; NaN for 60 or more minutes or seconds."""
    hours = shape.index(":")
    minutes = whole_numbers(digits[:, hours : hours + 2])
    rest = digits[:, hours + 2 : shape.count("9")]
    seconds = whole_numbers(rest) / 10.0 ** (rest.shape[1] - 2)
    total = whole_numbers(digits[:, :hours]) + minutes / 60 + seconds / 3600
    return np.where((minutes < 60) & (seconds <= 60), total, np.nan)


def _marks(shape: str, leading_zero: bool) -> list[str]:
    """The decimal marks with which a shape is a number; none if it has no point or comma."""
    matches = {mark: pattern.fullmatch(shape) for mark, pattern in NUMBER.items()}
    return [
        mark
        for mark, match in matches.items()
        if match and re.search("9[.,]|[.,]9", shape) and not (leading_zero and match["gap"])
    ]


def _decimal_mark(table: Table, cells: Cells) -> str:
    """The point or the comma. 0,5 and 12.75 prove one, but 1,234 and 1.234 prove neither."""
    proofs, unclear = _count_proofs(table, cells)
    mark = max(proofs, key=proofs.__getitem__)
    if not unclear:
        return mark
    example, separator = cells.text(min(unclear)), table.grid.separator
    points = all("," not in cells.text(at) for at in unclear)

    # 1. The column's other cells prove it, or a comma cannot be it, as commas part the cells.
    if proofs[mark] or (points and separator == ","):
        if mark not in example:  # One slip must not turn a column of 1.234 into thousands unsaid.
            _tell_of_mark(table, example, mark, sure=proofs[mark] >= sum(unclear.values()))
        return mark
    # 2. The other columns prove it. But 1,250 beside a plain 950 is hardly one and a quarter.
    beside_hundreds = bool((table.in_use(cells) & cells.where("999".__eq__)).any())
    if len(proved := _marks_elsewhere(table)) == 1:
        _tell_of_mark(table, example, mark := min(proved), sure=True)
        if beside_hundreds and mark in example:
            table.account.doubt(
                f"{quoted(example)} was read as a decimal, like the other columns, but stands"
                " beside whole hundreds. If it is in thousands, remove the separators."
            )
        return mark
    # 3. 1.234 has a decimal point, unless semicolons or a plain 950 speak against that.
    if points and separator != ";" and not beside_hundreds:
        _tell_of_mark(table, example, ".", sure=False)
        return "."
    # 4. Ask. Semicolons go with decimal commas, and beside 950 the mark is likely to be thousands.
    comma = separator == ";" or (separator != "," and points == beside_hundreds)
    likely, other = ",." if comma else ".,"
    cause = "{} may have a decimal mark or a thousands separator."
    cause += f' Set decimal to "{likely}" or to "{other}".'
    raise table.error(cells, min(unclear), cause, decimal=likely)


def _count_proofs(table: Table, cells: Cells) -> tuple[dict[str, int], dict[int, int]]:
    """How many cells prove each mark; and each unclear shape's first cell, with how many it has."""
    proofs, unclear, live = dict.fromkeys(NUMBER, 0), {}, table.in_use(cells)
    for shape, stored, at in cells.by_shape():
        if not stored and (marks := _marks(shape, False)) and (at := at[live[at]]).size:
            if len(marks) > 1:
                marks = _marks(shape, not cells.digits(at)[:, 0].all())
            if len(marks) == 1:
                proofs[marks[0]] += len(at)
            elif marks:
                unclear[int(at[0])] = len(at)
    return proofs, unclear


def _tell_of_mark(table: Table, example: str, mark: str, *, sure: bool) -> None:
    tell = table.account.note if sure else table.account.warn
    tell(
        f"{quoted(example)} was read with a {'decimal' if mark in example else 'thousands'} mark."
        f' If that is wrong, set decimal to "{"," if mark == "." else "."}".'
    )


def _marks_elsewhere(table: Table) -> set[str]:
    texts = {text for column in table.columns.all for text in column.sample}
    if STORED.encode() in table.grid.data:
        # A stored number proves nothing about typed ones, and has no comma.
        texts = {text for text in texts if "," in text}
    proofs = (_marks(text.translate(NINES), text.lstrip("-")[:1] == "0") for text in texts)
    return {marks[0] for marks in proofs if len(marks) == 1}


def _why(text: str, mark: str) -> str:
    shape = text.translate(NINES)
    if text == NO_RESULT or text.startswith("="):
        return "a formula has no stored result. Open the file in a spreadsheet and save it again."
    if re.match("#[A-Z#]", text):
        return "{} is a spreadsheet's error value, not a number."
    if date_form(shape):
        return "{} is a date where a number belongs."
    if (others := _marks(shape, False)) and mark not in others:
        return f'{{}} is not a number with a decimal {_MARK_NAMES[mark]} (decimal is "{mark}").'
    hint = " For a part still running, give the age alone and a status in another column."
    return "{} is not a number." + hint * text.endswith(("+", "*"))


def _measure(table: Table, cells: Cells, values: Floats, codes: Integers, typed: list[str]) -> str:
    """The one unit of measure, from the headers and from beside the numbers."""
    heads = [measure_of(table.columns.all[at].header) for at in cells.columns]
    known = {same_measure(head): head for head in heads if key(head) in MEASURES}
    if len(known) > 1:
        first, second, *_ = map(quoted, known.values())
        raise table.account.error(f"the headers mix the units {first} and {second}. Use one.")
    head = next(iter(known.values()), heads[0] if len(set(heads)) == 1 else "")
    if len(typed) == 1:
        return head
    filled = ~np.isnan(values)
    if known:
        other = np.array([same_measure(text) not in ("", *known) for text in typed])
        table.refuse(
            cells, other[codes] & filled, f"{{}} is not in the header's unit, {quoted(head)}."
        )
        return head
    return one_measure(table, cells, np.where(filled, codes, -1), typed) or head


def one_measure(table: Table, cells: Cells, codes: Integers, typed: list[str]) -> str:
    """Refuse a cell whose unit differs from the first in its group. Code -1 is not compared."""
    at = np.flatnonzero((codes >= 0) & table.in_use(cells))
    _, same = np.unique([same_measure(text) for text in typed], return_inverse=True)
    group = np.zeros_like(at) if table.group is None else table.group[at // len(cells.columns)]
    _, first, member = np.unique(group, return_index=True, return_inverse=True)
    model = np.arange(len(cells))
    model[at] = at[first][member]
    table.refuse(
        cells,
        same[codes] != same[codes[model]],
        lambda bad: f"{{}} and {quoted(cells.text(model[bad]))} are not in the same unit. Use one.",
    )
    left = codes[at[table.in_use(cells)[at]]]
    if len(np.unique(same[left])) > 1:
        table.account.warn("The groups differ in their units of measure.")
        return ""
    return typed[left[0]] if len(left) else ""

"""Find a row of headers that are times, such as "15.01.2023", "500" or "Wear 500 h"."""

import re
from typing import NamedTuple

from wearbook.options import Options
from wearbook.read.shapes import is_figure, kind_of
from wearbook.read.sources.grid import Sheet, shown
from wearbook.read.wear.headers import is_time, names_units
from wearbook.read.words import TIME_MEASURES, has_word, key, role_of, stem

_HEADER_WITHIN = 30  # filled rows
_NUMBER, _WORD = r"(?P<number>\d+(?:[.,]\d+| \d{3}(?!\d))*)", r"(?P<word>[^\W\d_]+)"
_AGES = [rf"(?=(?<![\d.,])({_NUMBER}[ _]?{_WORD}))", rf"(?=(?<![^\W_])({_WORD}[ _]?{_NUMBER}))"]
_MONTH_AND_YEAR = r"[^\W\d_]{3,9}[- ](?:\d{4}|\d\d\b)"
_DATES = [r"\d+[-/.]\d+[-/.]\d+|\d{4}-\d\d", rf"\d\d?[- ]{_MONTH_AND_YEAR}", _MONTH_AND_YEAR]


class Moment(NamedTuple):
    """A time as a cell would hold it, and what else its header says.

    The kinds are "date", "age" (with its unit), "number" (alone) and "tag" (as in "Wear 500").
    """

    time: str
    rest: str
    kind: str


class Heading(NamedTuple):
    """A header row: its number from 0, its cells, its times by column, and the text above them."""

    line: int
    cells: list[str]
    moments: dict[int, Moment]
    title: str


def _moment(cell: str) -> Moment | None:
    text = re.sub(r"\b(\d+)k\b", r"\g<1>000", shown(cell))
    text = re.sub(r"\b(\d+)M(?= \w)", r"\g<1>000000", text)
    if re.search(r"([^\W\d]/|%/|\b(per|pro|por|par|na) ) ?10+ ?[^\W\d]", text, re.IGNORECASE):
        return None  # a rate, such as mm/1000 h
    if kind_of(text) == "date":
        return Moment(text, "", "date")
    if is_figure(text) and not re.search(r"[^\d.,' ]", text):
        return Moment(cell if text == shown(cell) else text, "", "number")
    # A spreadsheet shows January 2023 as Jan-23. A quarter is dated by its first month.
    text = re.sub(r"^([^\W\d_]{3})[- ](\d\d)$", _with_century, text)
    text = re.sub(r"Q([1-4])[-/ ](\d{4})", lambda q: f"{q[2]}-{3 * int(q[1]) - 2:02}", text)
    for found in (found for form in _DATES for found in re.finditer(form, text)):
        if kind_of(found[0]) == "date":
            return Moment(found[0], text.replace(found[0], " "), "date")
    for found in (found for form in _AGES for found in re.finditer(form, text)):
        word, rest = found["word"], text.replace(found[1], " ")
        # "Pad 1 min" is a least value, and "Wear after 1 min" is not.
        least = word.lower() == "min" and not (is_time(rest) or has_word(rest, "since"))
        if key(word) in TIME_MEASURES and not least and (word[1:] or word in "hHd"):
            return Moment(f"{found['number']} {word.lower()}", rest, "age")
    tag = re.fullmatch(r"(\D*)(0|[1-9]\d*)( \D+|[(\[]\D*)?", text)
    return Moment(tag[2], tag[1] + (tag[3] or ""), "tag") if tag else None


def _with_century(found: re.Match[str]) -> str:
    return dated if kind_of(dated := f"{found[1]} 20{found[2]}") == "date" else found[0]


def _moments(cells: list[str], below: list[str]) -> dict[int, Moment]:
    """The headers of the surest kind of which there are several, above no dates."""
    found = {at: _moment(cell) for at, cell in enumerate(cells) if kind_of(below[at]) != "date"}
    for kinds in (["date"], ["age", "number"], ["tag"]):
        alike = {at: each for at, each in found.items() if each and each.kind in kinds}
        if len(alike) > 1:
            # Beside "Wear 1" and "Wear 2", "Hours 1" and "Hours 2" head columns of times.
            tags = {each.time for at, each in found.items() if each and at not in alike}
            paired = sum(each.time.split()[0] in tags for each in alike.values()) > 1
            return {} if paired else alike
    return {}


def find_heading(sheet: Sheet, options: Options) -> Heading | None:
    """The header of a sheet that has a row for each unit; None for any other sheet."""
    other_layout = options.layout or options.time_column or options.header_row == 0
    if other_layout and options.layout != "rows":
        return None
    grid = sheet.grid
    lines = grid.filled_rows()
    lines = lines[lines >= (options.header_row or 1) - 1][:_HEADER_WITHIN].tolist()
    width = grid.widths[lines].max(initial=0)
    rows = [[*grid.row(line), *[""] * (width - grid.widths[line])] for line in lines]
    for index, row in enumerate(rows[:-1][: 1 if options.header_row or sheet.typed else None]):
        over, below = rows[index - 1] if index else [""] * width, rows[index + 1 :]
        if moments := _moments(grid.cells(lines[index]), below[0]):
            first = min(moments)
            labels = [cell or over[at] for at, cell in enumerate(row[:first])]
            tier = [over[at] for at in moments if over[at]]
            if (
                _are_times(moments, labels, below, told=options.layout == "rows")
                # Under a full row of headers, figures are data, unless the row says otherwise.
                and (len(tier) < 2 or _is_second_tier(tier, row[:first]))
            ):
                return Heading(lines[index], labels + row[first:], moments, over[first])
        if any(map(is_figure, row[1:])) and sum(map(bool, row)) > max(2, width / 2):
            break
    return None


def _is_second_tier(tier: list[str], labels: list[str]) -> bool:
    named = (
        is_time(cell) or (names_units(cell) and stem(cell) == key(cell)) for cell in labels if cell
    )
    return len({*map(stem, tier)}) == 1 and all(named)


def _are_times(
    moments: dict[int, Moment], labels: list[str], below: list[list[str]], *, told: bool
) -> bool:
    """Whether these headers time the readings of units that are named under the `labels`."""
    kind, rest = next((each.kind, each.rest) for each in moments.values())
    times = [shown(each.time) for each in moments.values()]
    whole = [int(time) for time in times if time.isdigit()]
    rising = len(whole) == len(times) and whole == sorted({*whole})
    if kind == "tag":  # "Insp 1, Insp 2" only count, and "Pump 101, Pump 105" name units.
        counting = rising and whole[-1] - whole[0] < 2 * len(whole) and rest[0] != " "
        if counting or not rising or names_units(rest) or has_word(rest, "point", "place"):
            return False
    if told:
        return True
    under = {at: cells for at in range(len(labels)) if (cells := [r[at] for r in below if r[at]])}
    worded = [at for at in under if kind_of(under[at][0]) == "text"]
    headed = [at for at in under if names_units(labels[at])]
    timed = [at for at in under if is_time(labels[at]) and at not in worded]
    if not (worded or headed) or any(labels[at] in under[at] for at in under):
        return False
    if kind in ("date", "age"):
        return bool(headed) or not timed or len({*under[worded[0]]}) == len(below)
    if kind == "tag":
        one_row_each = any(len({*under[at]}) == len(below) for at in worded)
        return not timed and (bool(headed) or (one_row_each and len(times) > 2))
    # Bare numbers could be a first row of data, or the numbers of units.
    if timed and times[0] != "0":
        return False
    plain = not any(re.search(r"\d|^.$", label) for label in labels)
    sure = any(role_of(labels[at]) == ("unit", True) for at in headed)
    return sure or (plain and rising and len(times) > 2)

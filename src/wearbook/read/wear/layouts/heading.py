"""Find a row of headers that are times, such as "15.01.2023", "500" or "Wear 500 h"."""

import re
from itertools import pairwise
from typing import NamedTuple

from wearbook.options import Options
from wearbook.read.shapes import is_figure, is_text, kind_of
from wearbook.read.sources.grid import Sheet, shown
from wearbook.read.wear.headers import is_time, names_units
from wearbook.read.words import TIME_MEASURES, has_word, key, stem, whole_role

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
                heading = Heading(lines[index], labels + row[first:], moments, over[first])
                return _with_tier_below(heading, lines[index + 1], below[0]) or heading
        if any(map(is_figure, row[1:])) and sum(map(bool, row)) > max(2, width / 2):
            break
    return None


def _with_tier_below(heading: Heading, line: int, below: list[str]) -> Heading | None:
    """Each time may be merged across several columns, which the next row names: Left, Right."""
    first, cells, moments = min(heading.moments), [*heading.cells], {}
    named = [at for at in range(first, len(below)) if is_text(below[at])]
    if any(map(is_figure, below)) or not {*named} > heading.moments.keys():
        return None
    for at in named:
        own = max(left for left in range(first, at + 1) if heading.cells[left])
        cells[at] = f"{heading.cells[own]} {below[at]}"
        if moment := heading.moments.get(own):
            moments[at] = moment._replace(rest=f"{moment.rest} {below[at]}")
    cells[:first] = [low or high for high, low in zip(cells, below[:first], strict=False)]
    return Heading(line, cells, moments, heading.title)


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
    if kind == "tag" and not _may_be_ages(times, rest):
        return False
    if told:
        return True
    left = _Left(labels, below)
    if not (left.worded or left.headed) or left.repeats_its_header:
        return False
    if kind in ("date", "age"):  # "Pump, 500 h"; but not a first row of data, "A, 5 h, 9 h"
        return bool(left.headed) or not left.timed or left.all_differ(left.worded[0])
    if kind == "tag":  # "Pump, Wear 0, Wear 500"; but not "Hours, Wear 10, Wear 50"
        one_row_each = any(map(left.all_differ, left.worded)) and len(times) > 2
        return not left.timed and (bool(left.headed) or one_row_each)
    return _are_bare_times(times, labels, left)


class _Left:
    """Of the columns left of the times: which hold text, are headed as units, or as times."""

    def __init__(self, labels: list[str], below: list[list[str]]) -> None:
        filled = ([row[at] for row in below if row[at]] for at in range(len(labels)))
        self._cells, self._rows = (
            {at: cells for at, cells in enumerate(filled) if cells},
            len(below),
        )
        self.worded = [at for at, cells in self._cells.items() if is_text(cells[0])]
        self.headed = [at for at in self._cells if names_units(labels[at])]
        self.timed = [at for at in self._cells if is_time(labels[at]) and at not in self.worded]
        self.repeats_its_header = any(labels[at] in cells for at, cells in self._cells.items())

    def all_differ(self, at: int) -> bool:
        return len({*self._cells[at]}) == self._rows


def _rise(times: list[str]) -> bool:
    """Whether they are whole numbers, each above the last. Readings are seldom both."""
    return all(map(str.isdecimal, times)) and all(int(a) < int(b) for a, b in pairwise(times))


def _may_be_ages(times: list[str], rest: str) -> bool:
    """False of "Insp 1, Insp 2", which only count, and of "Pump 101, Pump 105", which are names."""
    if not _rise(times) or names_units(rest) or has_word(rest, "point", "place"):
        return False
    return int(times[-1]) - int(times[0]) >= 2 * len(times) or rest[0] == " "


def _are_bare_times(times: list[str], labels: list[str], left: _Left) -> bool:
    """True of "Unit, 0, 500"; not of the data "A1, 0.4, 0.9", nor of units in "Hours, 101, 102"."""
    if left.timed and times[0] != "0":
        return False
    if any(whole_role(labels[at]) == "unit" for at in left.headed):
        return True
    like_a_name = any(re.search(r"\d|^.$", label) for label in labels)
    return not like_a_name and _rise(times) and len(times) > 2

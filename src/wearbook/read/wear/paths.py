"""Whose each reading is. A path is the readings of one unit, or of one measuring point on it."""

import re
from collections import Counter

import numpy as np

from wearbook.read.table import Column, Table, above
from wearbook.read.words import all_quoted, measure_of, quoted
from wearbook.records import Flags, Floats, Integers

NAMING = ("unit_column", "point_column", "subpoint_column")  # Only the first is an option.
Named = tuple[Integers, tuple[str, ...]]  # each reading's path, and the paths' names
_TYPED_ONCE = 1 / 3  # of a column's cells empty; fewer may have been forgotten


def name_paths(table: Table, values: list[Column], has_reading: Flags) -> Named:
    """The path of each cell of readings, row by row."""
    columns, parts = table.columns, []
    for column in filter(None, map(columns.get, NAMING)):
        codes, names = table.names(column)
        if "" in names and column is columns.get("unit_column"):
            nameless = has_reading & (codes == names.index(""))
            table.refuse(table.cells(column), nameless, "the unit has no name.")
        parts.append((np.repeat(codes, len(values)), names))
    if not columns.get("value_column"):  # Each column of readings is a unit, or a point on one.
        parts.append((np.tile(np.arange(len(values)), len(table.rows)), _headers(table, values)))
    if parts:
        return _joined(parts)
    whole = "the file" if table.group is None else "each group"
    table.account.note(f"No column names the unit, so {whole} is one unit.")
    if table.group is None:
        return np.zeros(len(table.rows), np.intp), ("1",)
    return table.group, table.group_names


def _joined(parts: list[Named]) -> Named:
    codes, names = parts[0]
    for more, words in parts[1:]:
        pairs, codes = np.unique(codes * len(words) + more, return_inverse=True)
        both = ((names[pair // len(words)], words[pair % len(words)]) for pair in pairs.tolist())
        names = tuple(" / ".join(filter(None, each)) for each in both)
    return codes, names


def _headers(table: Table, values: list[Column]) -> tuple[str, ...]:
    """The headers as names, less a unit of measure that they share."""
    heads = [column.header for column in values]
    if len({measure_of(head) for head in heads}) == 1:
        heads = [re.sub(r" ?[(\[][^()\[\]]*[)\]]$", "", head) or head for head in heads]
    if len({*heads}) < len(heads) and (titles := table.titles):  # "Roller 1" above its two ends
        title = np.array(titles[-1] + [""] * len(table.header))
        over = title[above(title != "")]
        heads = [f"{over[c.at]} {head}".strip() for head, c in zip(heads, values, strict=True)]
    names = tuple(head or column.label for head, column in zip(heads, values, strict=True))
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise table.account.error(
            f"{count} columns are headed {quoted(name)}. Give each unit its own name."
        )
    return names


def fill_blanks(table: Table, path: Integers) -> None:
    """Fill down a time typed once for a round of units, and a start typed once for its unit."""
    time, live = table.columns.time, table.live
    empty = live & (table.cells(time).length == 0)
    if empty.sum() >= _TYPED_ONCE * live.sum() > 0 and not empty[live.argmax()]:
        like = above(live & ~empty)
        group = np.zeros_like(path) if table.group is None else table.group
        if np.unique([like[live], group[live], path[live]], axis=1).shape[1] == live.sum():
            table.copy_cells(time, like)
            table.account.warn(f"Empty cells in {time.label} were given the time above them.")
    if start := table.columns.get("start_column"):
        order = np.argsort(path, kind="stable")
        like = np.empty_like(order)
        first = np.append(True, np.diff(path[order]) > 0)
        like[order] = order[above(first | (live & (table.cells(start).length > 0))[order])]
        if (live & (like != np.arange(len(like)))).any():
            table.copy_cells(start, like)
            table.account.note(f"An empty cell in {start.label} is as above it.")


def part_refitted(table: Table, path: Integers, names: tuple[str, ...], origin: Floats) -> Named:
    """A name that has two starts stands for two parts, one fitted after the other."""
    start = table.columns["start_column"]
    if not table.live.any():
        return path, names
    width = len(path) // len(origin)
    live, group = np.repeat(table.live, width), 0 if table.group is None else table.group
    own = np.repeat(group + np.zeros(len(origin)), width) * len(names) + path
    # Complex numbers sort by the path and then by its start.
    pairs, pair = np.unique((own + 1j * np.repeat(origin, width))[live], return_inverse=True)
    fitting = np.zeros_like(path)
    fitting[live] = (np.arange(len(pairs)) - np.searchsorted(pairs.real, pairs.real))[pair]
    if not fitting.any():
        return path, names
    refitted = all_quoted(names[code] for code in np.unique(path[fitting > 0]))
    table.account.warn(
        f"Column {start.quoted} changes for {refitted}. Each start was taken for a new part; if it"
        " is a slip, correct it."
    )
    later = tuple(f"fitting {number}" for number in range(2, fitting.max() + 2))
    return _joined([(path, names), (fitting, ("", *later))])

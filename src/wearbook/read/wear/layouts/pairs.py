"""A time and its readings, again and again along the row."""

import re

import numpy as np

from wearbook.read.table import Column, New, Table, derive, kept, labels
from wearbook.read.words import mentions, stem


def from_pairs(table: Table) -> Table | None:
    """The pairs one under another. With no names before them, each pair is a unit's own table.

    Pump,Hours 1,Wear 1,Hours 2,Wear 2      Pump,Hours,Wear
    A,500,0.4,1000,0.9                  ->  A,500,0.4
    B,450,0.5,980,1.1                       A,1000,0.9
                                            B,450,0.5
                                            B,980,1.1
    """
    columns = table.columns
    if not (sets := _repeated_columns(table)):
        return None
    times, first, last = [each[0] for each in sets], sets[0][0].at, sets[-1][-1].at
    filled = [~table.cells(*each[1:]).missing.reshape(len(table.rows), -1).all(1) for each in sets]
    row, which = np.nonzero(np.column_stack(filled))
    made = kept(table, *columns.all[first : last + 1])
    heads = [re.sub(r"[ _.#]*\d+(?![^(\[]*[)\]])", "", column.header) for column in sets[0]]
    if not any(column.sample for column in columns.all[:first]):
        made.append(New("Unit", texts=np.array(_titles(table, sets), object)[which]))
        heads[1] = heads[1] if mentions(heads[1], "value") else f"Reading {heads[1]}"
    # The dates of units need not coincide, and then nothing else would show that they are units.
    names = [column for column in columns.unused if column.at < first and column.holds("text")]
    if names and not columns.having("unit") and "unit_column" not in columns.given:
        made[names[0]] = made[names[0]]._replace(use="unit_column")
    places = np.array([[column.at for column in each] for each in sets])
    made += [New(head, place[which]) for head, place in zip(heads, places.T, strict=True)]
    table.account.note(f"Each of {labels(times)} times the readings beside it.")
    return derive(table, row, made, layout=None)


def _repeated_columns(table: Table) -> list[list[Column]]:
    """Evenly spaced times under one header, each with the columns of its readings."""
    every, timed = table.columns.all, table.columns.having("time", "date")
    starts = [column.at for column in timed if stem(column.header) == stem(timed[-1].header)]
    steps = set(np.diff(starts).tolist())
    if len(steps) != 1 or table.columns.get("time_column"):
        return []
    # The readings follow each time, or else follow all the times.
    step = min(steps)
    following = [offset for offset in range(step) if every[starts[0] + offset].sample]
    offsets = [0, len(starts)] if step == 1 else following
    if len(offsets) < 2 or starts[-1] + offsets[-1] >= len(every):
        return []
    sets = [[every[start + offset] for offset in offsets] for start in starts]
    return sets if any(column.holds("number") for column in sets[-1][1:]) else []


def _titles(table: Table, sets: list[list[Column]]) -> list[str]:
    """A name for each of the tables that stand side by side: its title, or its readings' header."""
    titles, step = [[], *table.titles][-1], sets[1][0].at - sets[0][0].at
    names = [
        " ".join(filter(None, titles[time.at : time.at + step])) or value.header
        for time, value, *_ in sets
    ]
    return names if len({*names}) == len(names) else [f"column {each[1].at + 1}" for each in sets]

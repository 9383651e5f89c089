"""A workbook with a sheet for each unit, as one table."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from wearbook.errors import InputError
from wearbook.options import Options
from wearbook.read.account import Account
from wearbook.read.shapes import kind_of, month_number
from wearbook.read.sources import only
from wearbook.read.sources.grid import Sheet
from wearbook.read.table import Column, New, Table, derive, stacked
from wearbook.read.wear.headers import family, is_time
from wearbook.read.words import (
    MEASURES,
    all_quoted,
    has_word,
    header_words,
    key,
    listed,
    quoted,
    stem,
)

SHEET = "Sheet"  # the header of the column that names each row's sheet


def from_sheets(
    sheets: list[Sheet], options: Options, read: Callable[[Sheet, Options], Table]
) -> Table:
    """The sheets that are alike, each as `read` gives it, with a last column of their names."""
    told, account = options.layout == "sheets", Account(sheets[0].account.file)
    if not sheets[0].name:
        raise account.error('layout is "sheets", but only a workbook has sheets.')
    # An option may name the column of sheets, which no sheet has yet.
    of_sheets = [option for option, name in options.columns.items() if key(name) == key(SHEET)]
    unset: dict[str, Any] = dict.fromkeys(["layout", *of_sheets])
    tables, faults = [], []
    for sheet in sheets:
        try:
            tables.append(read(sheet, replace(options, **unset)))
        except InputError as fault:
            faults.append(fault)
    alike = _alike([table for table in tables if not _is_summary(table, sheets)])
    if not told:
        _refuse_unless_units(sheets, alike)
    if not alike:
        raise faults[0] if faults else account.error("no two sheets have the same headers.")

    table, used = _stack(alike, account), [each.sheet.name for each in alike]
    as_units = "unit_column" not in table.asked
    uses = [*of_sheets, "unit_column"] if as_units else of_sheets
    table.asked = {**table.asked, **dict.fromkeys(uses, len(table.header) - 1)}
    tell = table.account.note if told else table.account.warn
    tell(
        f"The sheets {all_quoted(used)} were read together{', each as a unit' if as_units else ''}."
        " To read one alone, set sheet."
    )
    if others := [sheet.name for sheet in sheets if sheet.name not in used]:
        table.account.warn(f"Left out, as unlike the others: sheet {all_quoted(others)}.")
    return table


def _by_key(table: Table) -> dict[str, Column]:
    """The columns by what they are called, less the unit of measure and the name of the sheet."""
    found: dict[str, Column] = {}
    for column in table.columns.all:
        words = header_words(column.header.replace(table.sheet.name, " ").strip() or "Reading")
        found.setdefault("_".join(words) if column.header else str(column.at), column)
    return found


def _is_summary(table: Table, sheets: list[Sheet]) -> bool:
    """Whether a table lists the other sheets."""
    names = {key(sheet.name) for sheet in sheets}
    return any(len({*map(key, column.distinct)} & names) > 1 for column in table.columns.all)


def _alike(tables: list[Table]) -> list[Table]:
    """The sheets that have the usual columns of figures."""
    figures = [
        {name for name, column in _by_key(table).items() if column.holds("number", "date")}
        for table in tables
    ]
    counts = Counter(name for each in figures for name in each)
    usual = {name for name, count in counts.items() if 2 * count > len(tables)}
    alike = [table for table, each in zip(tables, figures, strict=True) if usual <= each]
    return alike if len(usual) > 1 else []


def _stack(tables: list[Table], account: Account) -> Table:
    """One table with every column that any of these has, and last the sheet's name."""
    own = {table: _by_key(table) for table in tables}
    headers = {
        name: _header({t.sheet.name: own[t][name] for t in tables if name in own[t]}, account)
        for name in dict.fromkeys(name for each in own.values() for name in each)
    }
    parts = []
    for table, columns in own.items():
        size = len(table.rows)
        made = [
            New(header, columns[name]) if name in columns else New(header, texts=[""] * size)
            for name, header in headers.items()
        ]
        made.append(New(SHEET, texts=[table.sheet.name] * size))
        parts.append(derive(table, np.arange(size), made, layout=None))
    return stacked(parts)


def _header(columns: dict[str, Column], account: Account) -> str:
    """One header for a column of all the sheets, which must agree on its unit."""
    measured = {c.measure: sheet for sheet, c in columns.items() if c.measure in MEASURES}
    if len(measured) > 1:
        both = [
            f"{quoted(columns[each].header)} in sheet {quoted(each)}" for each in measured.values()
        ]
        raise account.error(f"the headers mix units: {listed(both)}. Use one.")
    sheet = next(iter(measured.values() or columns))
    header = columns[sheet].header
    return header.replace(sheet, "Reading") if len(sheet) > 1 else header


def _refuse_unless_units(sheets: list[Sheet], alike: list[Table]) -> None:
    """Sheets are pooled unasked only if nothing suggests that they are years, or copies."""
    if len(alike) < 2 or 2 * len(alike) <= len(sheets):
        only(sheets)
    names, columns = [table.sheet.name for table in alike], alike[0].columns
    units = [*filter(_names_several_units, columns.unused)]
    periods, copies = all(map(_is_period, names)), any(map(_is_copy, names))
    wide = len(columns.figures) > 2 and family(columns.figures)
    # Sheets "L-101", "L-102" are units, unless each lists every unit once, as a survey does.
    numbered = _are_numbered(names) and all(column.repeats for column in units)
    if (numbered or not (units or wide)) and not (periods or copies):
        return
    if (copies and (units or len(names) < 3)) or (periods and not units):
        only(sheets, ' If each is a unit, set layout to "sheets".')
    settings: dict[str, object] = {"layout": "sheets"}
    fix = "If each is a unit, set"
    if units:
        settings["unit_column"] = units[0].name
        fix = f"To read them together, set unit_column to {units[0].quoted} and"
    raise Account(sheets[0].account.file).error(
        f"the sheets {all_quoted(names)} have the same headers. {fix} layout to"
        ' "sheets". To read one alone, set sheet.',
        **settings,
    )


def _names_several_units(column: Column) -> bool:
    worded = column.holds("text") and (column.role == "unit" or column.says("asset"))
    return (worded or column.is_named("unit")) and len(column.distinct) > 1


def _are_numbered(names: list[str]) -> bool:
    """True of "Tube 12", "Tube 13"; not of "Week 1" or "Survey 1"."""
    alike = len({*map(stem, names)}) == 1 and all(re.search(r"\d", name) for name in names)
    return alike and not is_time(names[0]) and not has_word(names[0], "round")


def _is_period(name: str) -> bool:
    year = re.fullmatch(r"(\w{1,2} ?)?(19|20)\d\d(\W?\w\w?)?|Q[1-4]", name)
    return bool(year or kind_of(name) == "date" or (month_number(name) and name.isalpha()))


def _is_copy(name: str) -> bool:
    return has_word(re.sub(r"\d", " ", name), "version") or "(2)" in name

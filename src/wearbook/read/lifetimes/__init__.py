"""Failure records from a file.

A `plain` table, such as "Hours,Status", goes straight to `rows`. Any other first passes through
`layouts` and `inference`, and its rows may then prove to be `logs`.

`rows` reads each use with its own module: `times`, `counts`, `status`, `intervals` and `modes`.
"""

from dataclasses import replace
from functools import partial

from wearbook.options import Options
from wearbook.read.account import with_all_questions
from wearbook.read.lifetimes.finish import finish
from wearbook.read.lifetimes.inference import infer_columns
from wearbook.read.lifetimes.inference.unused import warn_of_unused
from wearbook.read.lifetimes.layouts import undo_layouts
from wearbook.read.lifetimes.logs import find_lives
from wearbook.read.lifetimes.plain import open_plain
from wearbook.read.lifetimes.rows import as_parts, read_rows, tell_if_no_status
from wearbook.read.sources import open_sheets
from wearbook.read.table import Table
from wearbook.read.values.ages import settle_measures
from wearbook.records import Lifetimes, Loaded


def read_lifetimes(path: object, **options: object) -> Loaded[Lifetimes]:
    """Read lifetimes from a file or a DataFrame, with an account of how they were read.

    A column is named by its header or by its number from 1; 0 says that there is none.
    Raises InputError for a file or an option that is bad, or that can be read in two ways.
    """
    return with_all_questions(partial(_read, path), options)


def _read(path: object, **given: object) -> Loaded[Lifetimes]:
    options = Options.checked("lifetimes", given)
    sheets = open_sheets(path, options)
    if table := open_plain(sheets, options):
        return _read_plain(table)
    return _read_any(undo_layouts(sheets, options))


def _read_plain(table: Table) -> Loaded[Lifetimes]:
    rows = read_rows(table)
    parts = as_parts(table, rows)
    tell_if_no_status(table, parts)
    table.columns.describe()
    return finish(table, parts, None, settle_measures(table, rows.measure)[0])


def _read_any(table: Table) -> Loaded[Lifetimes]:
    infer_columns(table)
    rows = read_rows(table)
    lives, other = find_lives(table, rows)
    tell_if_no_status(table, rows.parts)
    warn_of_unused(table, lives.parts)
    table.columns.describe()
    measure, _ = settle_measures(table, rows.measure)
    loaded = finish(table, *lives, measure)
    if other is None or not len(other.parts.time):
        return loaded
    return replace(loaded, alternative=('times to "cumulative"', finish(table, *other, measure)))

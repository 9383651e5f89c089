"""Failure records from a file.

A `plain` table, such as "Hours,Status", goes straight to `rows`. Any other first passes through
`layouts` and `inference`, and its rows may then prove to be `logs`.

`rows` reads each use with its own module: `times`, `counts`, `status`, `intervals` and `modes`.
"""

from wearbook.options import Options
from wearbook.read.account import asks_all_at_once
from wearbook.read.lifetimes.finish import finish
from wearbook.read.lifetimes.inference import infer_columns
from wearbook.read.lifetimes.inference.unused import warn_of_unused
from wearbook.read.lifetimes.layouts import undo_layouts
from wearbook.read.lifetimes.logs import find_lives
from wearbook.read.lifetimes.plain import open_plain
from wearbook.read.lifetimes.rows import Lives, as_parts, read_rows, tell_if_no_status
from wearbook.read.sources import open_sheets
from wearbook.records import Lifetimes, Loaded


@asks_all_at_once
def read_lifetimes(path: object, **options: object) -> Loaded[Lifetimes]:
    """Read lifetimes from a file or a DataFrame, with an account of how they were read.

    A column is named by its header or by its number from 1; 0 says that there is none.
    Raises InputError for a file or an option that is bad, or that can be read in two ways.
    """
    asked = Options.checked("lifetimes", options)
    sheets = open_sheets(path, asked)
    if table := open_plain(sheets, asked):
        rows = read_rows(table)
        parts = as_parts(table, rows)
        tell_if_no_status(table, parts)
        return finish(table, rows.measure, Lives(parts))

    table = undo_layouts(sheets, asked)
    infer_columns(table)
    rows = read_rows(table)
    lives, other = find_lives(table, rows)
    tell_if_no_status(table, rows.parts)
    warn_of_unused(table, lives.parts)
    return finish(table, rows.measure, lives, other)

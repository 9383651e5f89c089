"""Wear readings from a file.

A `plain` table, such as "Unit,Hours,Wear", goes straight to `readings`. Any other first passes
through `layouts` and `inference`.

`readings` gives each reading its path (`paths`), checks the `course` of the paths, and reads any
column of limits (`limit_column`, `limits`).
"""

from functools import partial

from wearbook.options import Options
from wearbook.read.account import with_all_questions
from wearbook.read.sources import open_sheets
from wearbook.read.wear.inference import infer_columns
from wearbook.read.wear.layouts import undo_layouts
from wearbook.read.wear.plain import open_plain
from wearbook.read.wear.readings import read_readings
from wearbook.records import Loaded, Readings


def read_wear(path: object, **options: object) -> Loaded[Readings]:
    """Read wear from a file, a DataFrame or a dict of columns, with an account of how it was read.

    A column is named by its header or by its number from 1; `unit_column=0` says that there is
    one unit. Raises InputError for a file or an option that is bad, or can be read in two ways.
    """
    return with_all_questions(partial(_read, path), options)


def _read(source: object, **given: object) -> Loaded[Readings]:
    options = Options.checked("wear", given)
    sheets = open_sheets(source, options)
    if plain := open_plain(sheets, options):
        return read_readings(*plain)
    table = undo_layouts(sheets, options)
    return read_readings(table, *infer_columns(table))

"""Wear readings from a file.

A `plain` table, such as "Unit,Hours,Wear", goes straight to `readings`. Any other first passes
through `layouts` and `inference`.

`readings` gives each reading its path (`paths`), checks the `course` of the paths, and reads any
column of limits (`limit_column`, `limits`).
"""

from wearbook.options import Options
from wearbook.read.account import asks_all_at_once
from wearbook.read.sources import open_sheets
from wearbook.read.wear.inference import infer_columns
from wearbook.read.wear.layouts import undo_layouts
from wearbook.read.wear.plain import open_plain
from wearbook.read.wear.readings import read_readings
from wearbook.records import Loaded, Readings


@asks_all_at_once
def read_wear(path: object, **options: object) -> Loaded[Readings]:
    """Read wear from a file, a DataFrame or a dict of columns, with an account of how it was read.

    A column is named by its header or by its number from 1; `unit_column=0` says that there is
    one unit. Raises InputError for a file or an option that is bad, or can be read in two ways.
    """
    asked = Options.checked("wear", options)
    sheets = open_sheets(path, asked)
    if plain := open_plain(sheets, asked):
        table, values, limits = plain
    else:
        table = undo_layouts(sheets, asked)
        values, limits = infer_columns(table)
    return read_readings(table, values, limits)

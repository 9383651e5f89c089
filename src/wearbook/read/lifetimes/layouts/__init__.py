"""From a sheet as people lay it out to a table with a row for each part or event.

A step gives a new table if the table has its layout. Otherwise it gives None, and changes nothing.
Its docstring shows a table before and after, and a test runs that example.
"""

from wearbook.options import Options
from wearbook.read.lifetimes.inference.bounds import choose_bounds
from wearbook.read.lifetimes.layouts.flags import from_flags
from wearbook.read.lifetimes.layouts.groups import from_groups
from wearbook.read.lifetimes.layouts.legend import from_legend
from wearbook.read.lifetimes.layouts.lists import GROUP, asks_for_groups, from_lists
from wearbook.read.lifetimes.layouts.marks import empty_the_endless, split_marks, split_words
from wearbook.read.lifetimes.layouts.parted import from_blocks, from_sheets
from wearbook.read.lifetimes.layouts.tallies import from_counts
from wearbook.read.lifetimes.layouts.warranty import refuse_warranty_chart
from wearbook.read.sources import only
from wearbook.read.sources.grid import Sheet
from wearbook.read.table import Table, labels, open_table
from wearbook.read.words import quoted

# Each sees what the one before it made. Groups come before marks, so that all are split.
STEPS = (
    from_blocks,
    from_legend,
    from_groups,
    empty_the_endless,
    split_words,
    split_marks,
    from_flags,
)
# Tried once the ends of any interval are known, as their headers could pass for such ends.
LAST_STEPS = (from_lists, from_counts)
_EXAMPLE = ("hours,status,count", "410,failed,1", "1800,running,12")


def undo_layouts(sheets: list[Sheet], options: Options) -> Table:
    """The table to read, with its entry and the ends of its intervals chosen."""
    table = from_sheets(sheets, options) or open_table(only(sheets), options)
    if by_lists := asks_for_groups(table):  # That column is yet to be made.
        table.asked = {option: name for option, name in table.asked.items() if option != "by"}
    refuse_warranty_chart(table.columns)
    for step in STEPS:
        table = step(table) or table
    _prepare(table)
    if made := next(filter(None, (step(table) for step in LAST_STEPS)), None):
        _prepare(table := made)
    if by_lists and not table.columns.get("by"):
        cause = f"by is {quoted(GROUP)}, but there is no such column. There are"
        raise table.account.error(f"{cause} {labels(table.columns.all)}.")
    return table


def _prepare(table: Table) -> None:
    table.columns.example = _EXAMPLE
    choose_bounds(table)

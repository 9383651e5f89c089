"""Which column has which use, in a table that is not plain.

The entry and the ends of an interval have been chosen by now, in `bounds`. Each step settles only
what is still open. Once the rows are read, `unused` names any column that may have been missed.
"""

from wearbook.read.lifetimes.inference.count import choose_count
from wearbook.read.lifetimes.inference.ends import choose_ends
from wearbook.read.lifetimes.inference.mode import possible_modes, share_status_and_mode
from wearbook.read.lifetimes.inference.orders import doubt_short_times, pass_over_jobs
from wearbook.read.lifetimes.inference.status import choose_status
from wearbook.read.lifetimes.inference.time import choose_time
from wearbook.read.table import Table
from wearbook.read.values.time_column import choose_start


def infer_columns(table: Table) -> None:
    pass_over_jobs(table)  # "Repair hours" is no time
    choose_ends(table)  # "Failed at" beside "Test length", or two dates
    choose_time(table.columns)
    choose_start(table)  # "Installed", "Km on"
    choose_count(table.columns)
    modes = possible_modes(table)
    choose_status(table.columns, modes)
    share_status_and_mode(table, modes)
    doubt_short_times(table)

"""Which column holds the number of parts in each row."""

from wearbook.read.table import Column, Columns
from wearbook.read.words import is_job, names_a_count


def choose_count(columns: Columns) -> None:
    if columns.is_settled("count_column"):
        return
    named = columns.named("count")
    found = named or [
        column
        for column in columns.figures
        if names_a_count(column.header) and not _may_name_parts(columns, column)
    ]
    found = [column for column in found if column.measure != "hz"]
    if not named and _names_each_part(columns):  # Then "Samples" are those taken of that part.
        found = [column for column in found if column.role == "count"]
    bare = not named and len(found) == 1 and not found[0].says("counting")
    if bare and "1" not in found[0].distinct:  # "Samples" may be those taken of each part.
        columns.assume("count_column", found[0])
    elif found:
        columns.choose("count_column", found)
    elif found := [column for column in columns.figures if _holds_counts(columns, column)]:
        columns.assume("count_column", found[0])


def _may_name_parts(columns: Columns, column: Column) -> bool:
    """Under a bare "Items" may stand the parts' numbers. Among many counts, 1 comes again."""
    varied = len(column.distinct) > 7 and column.sample.count("1") < 2
    unlike_counts = column.is_running_number or (varied and not columns.get("lower_column"))
    return len(column.words) == 1 and unlike_counts


def _names_each_part(columns: Columns) -> bool:
    names = [c for c in columns.unused if c.role == "unit" and not names_a_count(c.header)]
    return any(not column.repeats and len(column.sample) > 3 for column in names)


def may_head_a_count(column: Column) -> bool:
    return column.header.lower().rstrip(".") in ("number", "num", "weight", "wt", "no", "#")


def is_plural(column: Column) -> bool:
    """True of "Tubes" and "Vehicles"."""
    return len(column.words) == 1 and len(column.header) > 3 and column.header.endswith("s")


def _holds_counts(columns: Columns, column: Column) -> bool:
    """Under a header that is no proof: "Number", "Weight", or "Number of tubes"."""
    if not column.has_digits_only or column.is_running_number or _names_each_part(columns):
        return False
    # A row's number is 1 only once, and a weight in kilograms never.
    ones = column.sample.count("1")
    singles = ones > 1 or (ones == 1 and "2" not in column.distinct)
    if may_head_a_count(column):
        return singles
    of_things = column.says("counting") and column.words[1:2] in (["of"], ["de"])
    # A row for one part may count its repairs, so other things need intervals or no other column.
    if not (columns.get("lower_column") or (of_things and singles and len(columns.all) <= 3)):
        return False
    other = column.role or column.measure or column.says("usage", "condition", "outcome", "ambient")
    return (of_things or is_plural(column)) and not (
        other or is_job(column.header) or "0" in column.distinct
    )

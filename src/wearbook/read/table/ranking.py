"""Which of several columns fits a use best. In each list of facts, the first weighs most."""

import re
from collections.abc import Sequence

from wearbook.read.table.column import Column
from wearbook.read.words import MEASURES, TIME_MEASURES, mentions


def deciding_facts(use: str, column: Column) -> dict[str, bool]:
    """These settle a choice. Columns that tie on them are asked about."""
    return {
        "an age, and no date": use != "time" or not column.holds("date"),
        "headed by the use's own name": column.words == [use.replace("status", "failed")],
        "named by its whole header": column.named,
    }


def suggesting_facts(use: str, column: Column) -> dict[str, bool]:
    """These never settle a choice. They only pick the column that the question suggests."""
    fits, is_time, cells = column.role == use, use == "time", column.sample
    if use not in ("time", "value"):
        return {"named by its whole header": column.is_named(use), "has the role": fits}
    long_numbers = all(re.fullmatch(r"\d{5,}", cell) for cell in cells)
    ends_a_life = mentions(column.header, "failed") or column.says("removal", "found")
    return {
        "no label or design value": column.is_observed,
        "no condition or cost": fits or not column.says("condition", "outcome"),
        "said to be actual": column.says("actual") or (is_time and column.says("between")),
        "no change since some time": is_time or not column.says("since"),
        "has the role": fits,
        "ends a life": is_time and ends_a_life,
        "has a fitting unit": column.measure in MEASURES
        and (column.measure in TIME_MEASURES) == is_time,
        "seldom repeats": 2 * len(column.distinct) > len(cells),
        "no serial numbers": not (long_numbers and len({cell[0] for cell in cells}) <= 2),
    }


def best_of(use: str, columns: Sequence[Column]) -> list[Column]:
    """The column that fits best, and any that tie with it."""
    facts = {column: deciding_facts(use, column) for column in columns}
    top = max([*each.values()] for each in facts.values())
    return [column for column in facts if [*facts[column].values()] == top]


def likeliest(option: str, columns: Sequence[Column]) -> list[Column]:
    """The columns, from the likeliest for an option to the least likely."""
    facts = {column: suggesting_facts(option.removesuffix("_column"), column) for column in columns}
    return sorted(columns, key=lambda column: [*facts[column].values()], reverse=True)

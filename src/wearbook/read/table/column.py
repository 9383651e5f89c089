"""What one column is, as far as its header and a sample of its cells can tell."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import pairwise

from wearbook.read.shapes import kind_of
from wearbook.read.words import (
    MEASURES,
    TIME_MEASURES,
    UNIT_WORDS,
    has_word,
    headed_as_dates,
    header_words,
    key,
    listed,
    measure_of,
    names_a_count,
    quoted,
    role_of,
    same_measure,
    time_unit_of,
    times_a_job,
)

_MOST_SETTINGS = 5  # of a time that was set for a test, such as a charging time


class Column:
    """A column, at place `at` from 0. `sample` holds some of its cells, none of them empty.

    Its header is matched with vocabulary.toml in two ways:

    - It has one `role` from [roles], or "". It is `named` if the whole header gives that role, as
      "Hours" does, and not just one word, as in "Hours flown".
    - It `says` any number of the [hints], as "Design life" says "design" and "life".

    Where the cells contradict the header, `set_role` overrules it. That can also give a role that
    only keeps the column from being chosen: "region", "job" (a repair's length) or "lower".
    """

    def __init__(self, at: int, header: str, cells: Iterable[str], *, unique: bool) -> None:
        self.at, self.header, self.words = at, header, header_words(header)
        self.name = header if header and unique else at + 1  # what an option calls it
        self.sample = [cell for cell in cells if kind_of(cell) != "blank"]
        self.distinct = set(self.sample)
        self._kinds = Counter(map(kind_of, self.sample))
        self.role, self.named = role_of(header)

    def __index__(self) -> int:
        return self.at

    def set_role(self, role: str) -> None:
        """Overrule the header, once the data have shown it to mislead."""
        self.role, self.named = role, False

    @property
    def quoted(self) -> str:
        return quoted(self.name) if isinstance(self.name, str) else str(self.name)

    @property
    def label(self) -> str:
        return f"column {self.quoted}"

    @cached_property
    def measure(self) -> str:
        """The header's unit of measure, in one spelling."""
        return same_measure(measure_of(self.header))

    @property
    def time_measure(self) -> str:
        """That unit less its multiplier, if it is one of time or use; or else ""."""
        unit = time_unit_of(self.header, self.measure).rpartition(" ")[2]
        return unit if unit in TIME_MEASURES else ""

    def says(self, *hints: str) -> bool:
        """Whether the header has a word from one of these lists of hints."""
        return has_word(self.header, *hints)

    def is_named(self, *roles: str) -> bool:
        return self.named and self.role in roles

    def holds(self, *kinds: str) -> bool:
        """Whether at least half of the cells are of these kinds: "number", "date" or "text"."""
        return 2 * sum(self._kinds[kind] for kind in kinds) >= max(1, len(self.sample))

    @cached_property
    def may_be_dates(self) -> bool:
        """Whether it holds dates, or numbers that could stand for them: 45322 or 20240131."""
        coded = sum(bool(re.fullmatch(r"\d{5}([.,]\d+)?|\d{8}", cell)) for cell in self.sample)
        return self.holds("date") or 2 * coded > len(self.sample)

    @property
    def has_dates(self) -> bool:
        return self.holds("date") or (self.may_be_dates and headed_as_dates(self.header))

    @property
    def is_timed(self) -> bool:
        """Whether its header speaks of a time, or gives a unit of time."""
        return self.measure in TIME_MEASURES or self.role in ("time", "date")

    @property
    def has_digits_only(self) -> bool:
        return all(map(str.isdigit, self.sample))

    @property
    def repeats(self) -> bool:
        return len(self.distinct) < len(self.sample)

    @property
    def gives_measures(self) -> bool:
        """True of a "Unit" that reads "mm", and not of one that names machines A, B and M."""
        return bool(UNIT_WORDS.intersection(self.words)) and all(
            key(cell) in MEASURES and not (len(cell) == 1 and cell.isupper())
            for cell in self.distinct
        )

    @property
    def is_label(self) -> bool:
        """True of "Order no"; not of "No. of starts"."""
        return self.says("label") and self.words[1:2] not in (["of"], ["de"])

    @property
    def is_running_number(self) -> bool:
        """Whether it counts its rows, as 7, 8, 9 do, with seldom a skip or a new start."""
        run = [int(cell) for cell in self.sample[:12] if re.fullmatch("[0-9]{1,18}", cell)]
        enough = len(run) > (2 if self.says("label") else 4)
        return enough and sum(b - a != 1 for a, b in pairwise(run)) <= len(run) // 10

    @property
    def names_things(self) -> bool:
        """Whether its numbers are labels: of an order, of a part, or of the row."""
        if self.measure in MEASURES or self.role in ("time", "date") or names_a_count(self.header):
            return False
        return self.is_label or (not self.named and self.is_running_number)

    @property
    def is_observed(self) -> bool:
        """False of a label, a design value, a rate and the length of a job."""
        return not (self.says("design", "rate") or self.names_things or times_a_job(self.header))

    @property
    def is_outcome(self) -> bool:
        """Whether it follows from a part's life or its end, as a cost or a second clock does."""
        varied = len(self.distinct) > _MOST_SETTINGS
        clock = self.role == "time" and varied and not self.says("design")
        record = self.role in ("entry", "count", "failed", "censored", "status", "job", "lower")
        return clock or record or self.says("outcome", "cause")


def labels(columns: Sequence[Column]) -> str:
    """Such as 'columns "Hours" and 3', for a message."""
    names = listed([column.quoted for column in columns[:8]], len(columns))
    return f"column{'s' * (len(columns) > 1)} {names}"


def prefer(columns: list[Column], test: Callable[[Column], object]) -> list[Column]:
    """The columns that pass the test or, if none does, all of them."""
    return [column for column in columns if test(column)] or columns

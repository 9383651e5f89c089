"""Which column has which use: first as the options ask, and then as the readers choose."""

from collections.abc import Iterable, Mapping

from wearbook.errors import InputError
from wearbook.read.account import Account
from wearbook.read.table.column import Column, labels, prefer
from wearbook.read.table.ranking import best_of, likeliest
from wearbook.read.words import (
    key,
    listed,
    quoted,
)

# By option: a column as the user typed it; or its place from 0, or None for no column.
Asked = Mapping[str, str | int | None]
_NEEDED = ("by", "time_column", "value_column")  # for these, 0 cannot mean "none"
_MAY_SHARE = (
    *({"by", f"{other}_column"} for other in ("unit", "mode", "status")),
    {"mode_column", "status_column"},
)


class Columns:
    """All of a table's columns, and the use that each has been taken for.

    A use has the name of its option, such as "time_column" or "by"; a few, such as a measuring
    point's, have no option. It is open until it is settled, with a column or with None for "there
    is none". The uses in `given` were settled by the user's options, or by the layout step that
    made the table. Any other is settled by one of three methods:

    take     for a column that is beyond doubt, or whose choice the caller explains
    choose   for the best of the columns whose headers fit, with a warning of the others
    assume   for a column that no header vouches for, with a warning
    """

    example: tuple[str, ...] = ("unit,hours,wear", "A,500,0.4", "A,1000,0.9")  # a layout to show

    def __init__(self, every: list[Column], asked: Asked, account: Account) -> None:
        self.all, self.account = every, account
        self.has_header = any(column.header for column in every)
        self._uses: dict[str, Column | None] = {}
        for option, name in asked.items():
            column = self._look_up(option, name)
            for other, taken in self._uses.items():
                if column and column is taken and {option, other} not in _MAY_SHARE:
                    raise account.error(f"{other} and {option} both name {column.label}.")
            self._uses[option] = column
        self.given = set(self._uses)
        self.measures = [column for column in self.unused if column.gives_measures]

    def _look_up(self, option: str, asked: str | int | None) -> Column | None:
        if not isinstance(asked, str):
            return None if asked is None else self.all[asked]
        headed = [column for column in self.all if column.header]
        found = (
            [c for c in headed if c.header == asked]
            or [c for c in headed if key(c.header) == key(asked)]
            or [c for c in headed if "_".join(c.words) == key(asked)]  # without its unit
            or [c for c in headed if c.header.lstrip("0") == asked]  # Papermill turns 007 into 7.
        )
        if len(found) > 1:
            raise self.undecided(option, found, f"have the header {quoted(asked)}")
        if not found and asked == "0" and option not in _NEEDED:
            return None
        if found := found or [c for c in self.all if str(c.at + 1) == asked]:
            return found[0]
        raise self.account.error(
            f"{option} is {quoted(asked)}, but there is no such column. There are"
            f" {labels(self.all)}."
        )

    def take(self, option: str, column: Column | None) -> None:
        self._uses[option] = column

    def reopen(self, option: str) -> None:
        """Undo a choice, and leave the use open."""
        del self._uses[option]

    def __getitem__(self, option: str) -> Column:
        """A column that has been chosen."""
        column = self._uses[option]
        assert column is not None
        return column

    def get(self, option: str) -> Column | None:
        return self._uses.get(option)

    def is_settled(self, option: str) -> bool:
        return option in self._uses

    @property
    def time(self) -> Column:
        return self["time_column"]

    @property
    def taken(self) -> list[Column]:
        return [column for column in self._uses.values() if column]

    @property
    def unchosen(self) -> list[Column]:
        taken = set(self.taken)
        return [column for column in self.all if column not in taken]

    @property
    def unused(self) -> list[Column]:
        """The columns that hold something and have no use yet. All the lists below are of these."""
        return [column for column in self.unchosen if column.sample]

    @property
    def figures(self) -> list[Column]:
        return [column for column in self.unused if column.holds("number", "date")]

    def having(self, *roles: str) -> list[Column]:
        return [c for c in self.unused if c.role in roles and c not in self.measures]

    def saying(self, *hints: str) -> list[Column]:
        return [column for column in self.unused if column.says(*hints)]

    def named(self, *roles: str) -> list[Column]:
        """Those whose whole header gives a role. Failing others, they may seem empty."""
        return prefer([c for c in self.unchosen if c.is_named(*roles)], lambda c: c.sample)

    def choose(self, option: str, candidates: list[Column]) -> Column | None:
        """Take the candidate whose header fits best. A tie is an error, and a rival a warning."""
        if self.is_settled(option) or not candidates:
            return self.get(option)
        if option in _NEEDED:
            candidates = prefer(candidates, lambda column: column.is_observed)
        best, *tied = best_of(_use(option), candidates)
        if tied:
            raise self.undecided(option, [best, *tied])
        self.take(option, best)
        if option in _NEEDED and best.says("design"):
            self.account.doubt(
                f"The {_use(option)} was taken from {best.label}, which seems to hold design values"
                f" and not what was observed. Set {option} to another column, or to that."
            )
        if rivals := [column for column in candidates if column is not best]:
            self.account.warn(
                f"The {_use(option)} was taken from {best.label}, not {labels(rivals)}. To change"
                f" that, set {option} to {rivals[0].quoted}."
            )
        return best

    def assume(self, option: str, column: Column) -> Column:
        """Take a column that no header vouches for, and say so."""
        self.take(option, column)
        tell = self.account.warn if len(self.all) > 1 else self.account.note
        tell(
            f"No header names the {_use(option)}, so {column.label} was taken. If that is wrong,"
            f" set {option} to another header or number."
        )
        return column

    def warn_unused(self, option: str, columns: list[Column], *, provisional: bool = False) -> None:
        """Name the columns that look as if they should have been used for an option."""
        if columns and not self.is_settled(option):
            tell = self.account.doubt if provisional else self.account.warn
            tell(
                f"The {_use(option)} may be in {labels(columns)}, which went unused. Set {option}"
                f" to {columns[0].quoted} to use it, or to 0 for none."
            )

    def ask(self, cause: str, option: str, column: Column) -> InputError:
        """An error that suggests a column; the last {} in the cause stands for the setting."""
        head, _, tail = cause.rpartition("{}")
        cause = f"{head}{option} to {column.quoted}{tail}"
        return self.account.error(cause, **{option: column.name})

    def undecided(self, option: str, columns: list[Column], why: str = "") -> InputError:
        """An error that suggests the likeliest of these columns, if any of them will do."""
        use, best = _use(option), likeliest(option, columns)[:1]
        if not best or (use in ("time", "value") and not why and not best[0].is_observed):
            return self.account.unreadable(
                f"no column of figures is left to be the {use} (there are {labels(self.all)})."
                f" Set {option} if one does.",
                *self.example,
            )
        why = why or f"could {'each ' * (len(columns) > 1)}be the {use}"
        return self.ask(f"{labels(columns)} {why}. Set {{}}, for example.", option, best[0])

    def describe(self, also_used: Iterable[Column] = ()) -> None:
        uses = [
            f"{_use(option).replace('by', 'group')} from {column.label}"
            for option, column in self._uses.items()
            if column
        ]
        self.account.note(f"Taken: {listed(uses)}.")
        used = {*also_used, *self.measures}
        if unused := [column for column in self.unused if column not in used]:
            self.account.note(f"Not used: {labels(unused)}.")


def _use(option: str) -> str:
    return option.removesuffix("_column")

"""Print each decision that the reader makes of a file, and the last three calls that led to it.

python tools/trace_reader.py lifetimes data.csv time_column=Hours
"""

import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any
from unittest.mock import patch

import wearbook.read
from wearbook.errors import InputError
from wearbook.read.account import Account
from wearbook.read.lifetimes import read_lifetimes
from wearbook.read.table import Column, Columns, Table
from wearbook.read.wear import read_wear

READERS: dict[str, Callable[..., object]] = {"wear": read_wear, "lifetimes": read_lifetimes}
_ROOT = Path(wearbook.read.__file__).parent
# The methods through which every decision passes, and how to show their arguments.
_DECISIONS: dict[tuple[type, str], Callable[..., str]] = {
    (Table, "__init__"): lambda _, sheet, options, grid, header, lines: f"table: {header}",
    (Column, "set_role"): lambda column, role: f"role: {column.label} is {role or 'unknown'}",
    (Columns, "take"): lambda _, use, column: f"{use}: {column.label if column else 'none'}",
    (Account, "note"): lambda _, text: f"note: {text}",
    (Account, "warn"): lambda _, text: f"warning: {text}",
    (Account, "doubt"): lambda _, text: f"doubt: {text}",
    (Account, "error"): lambda _, cause, *place, **settings: f"refusal: {cause}",
}


def _callers() -> list[str]:
    """The reader's functions that are running, as "wear/plain.py:31 open_plain"."""
    return [
        f"{Path(frame.filename).relative_to(_ROOT).as_posix()}:{frame.lineno} {frame.name}"
        for frame in traceback.extract_stack()
        if Path(frame.filename).is_relative_to(_ROOT) and not frame.name.startswith("<")
    ]


@contextmanager
def decisions() -> Iterator[list[tuple[str, list[str]]]]:
    """A list that fills with each decision and its callers."""
    made: list[tuple[str, list[str]]] = []

    unheard: list[Account] = []  # of the readings that are only tried
    quietly = Table.quietly

    def tried(table: Table) -> Table:
        unheard.append((quiet := quietly(table)).account)
        return quiet

    def watched(method: Callable[..., Any], show: Callable[..., str]) -> Callable[..., Any]:
        def call(*args: Any, **named: Any) -> Any:
            if not any(args[0] is account for account in unheard):
                made.append((show(*args, **named), _callers()))
            return method(*args, **named)

        return call

    with ExitStack() as stack:
        stack.enter_context(patch.object(Table, "quietly", tried))
        for (owner, name), show in _DECISIONS.items():
            stack.enter_context(patch.object(owner, name, watched(getattr(owner, name), show)))
        yield made


def main(report: str, file: str, *options: str) -> None:
    with decisions() as made, suppress(InputError):
        READERS[report](file, **dict(option.split("=", 1) for option in options))
    for decision, callers in made:
        print(decision, " < ".join(callers[:-4:-1]), sep="\n    ")


if __name__ == "__main__":
    if len(sys.argv) < 3 or sys.argv[1] not in READERS:
        sys.exit(__doc__)
    main(*sys.argv[1:])

"""Print each decision that the reader makes of a file, and the last three calls that led to it.

python tools/trace_reader.py lifetimes data.csv time_column=Hours
"""

import inspect
import linecache
import re
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from types import FrameType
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


def _shown(value: object) -> str:
    """Columns, or their scores; "" for anything else."""
    if isinstance(value, Column):
        return value.quoted
    if isinstance(value, dict) and all(isinstance(score, int | float) for score in value.values()):
        return ", ".join(f"{_shown(each) or 'none'} {score:.3g}" for each, score in value.items())
    if isinstance(value, list | tuple) and all(isinstance(each, Column) for each in value):
        return " + ".join(map(_shown, value))
    return ""


def _reasons(frame: FrameType, result: object) -> str:
    """What a function that is returning can tell: why a table is not plain, or what it weighed."""
    file, name = Path(frame.f_code.co_filename), frame.f_code.co_name
    if file.name == "plain.py" and result is None:
        why = linecache.getline(str(file), frame.f_lineno).partition("# ")[2].strip()
        return why and f"not plain: {why}"
    if name in ("best_of", "likeliest") and len(facts := frame.f_locals["facts"]) > 1:
        lacks = (
            f"{c.quoted} lacks {[fact for fact in facts[c] if not facts[c][fact]]}" for c in facts
        )
        return f"{name}: {'; '.join(lacks)}"
    if file.parent.name != "inference" or not re.match("_?(choose|best|infer)", name):
        return ""
    lists = {key: each for key, each in frame.f_locals.items() if isinstance(each, list | dict)}
    weighed = [f"{key} = {shown}" for key, each in lists.items() if (shown := _shown(each))]
    return f"{name} weighed: {'; '.join(weighed)}" if weighed else ""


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

    def returning(frame: FrameType, event: str, result: object) -> None:
        if event == "return" and (reasons := _reasons(frame, result)):
            made.append((reasons, _callers()))

    with ExitStack() as stack:
        stack.callback(sys.setprofile, sys.getprofile())
        sys.setprofile(returning)
        stack.enter_context(patch.object(Table, "quietly", tried))
        for (owner, name), show in _DECISIONS.items():
            stack.enter_context(patch.object(owner, name, watched(getattr(owner, name), show)))
        yield made


def main(report: str, file: str, *options: str) -> None:
    with decisions() as made, suppress(InputError):
        # Only the first pass: any later one just looks for more questions.
        inspect.unwrap(READERS[report])(file, **dict(option.split("=", 1) for option in options))
    for decision, callers in made:
        print(decision, " < ".join(callers[:-4:-1]), sep="\n    ")


if __name__ == "__main__":
    if len(sys.argv) < 3 or sys.argv[1] not in READERS:
        sys.exit(__doc__)
    main(*sys.argv[1:])

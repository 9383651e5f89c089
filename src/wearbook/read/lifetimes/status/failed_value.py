"""The option `failed_value`: what it says of each status, and how to ask for it."""

import re

import numpy as np

from wearbook.read.lifetimes.status.states import (
    FAILURES,
    STATES,
    SURVIVALS,
    Seen,
    State,
    sense_of,
    status_key,
)
from wearbook.read.table import Column, Table
from wearbook.read.words import all_quoted, key, quoted
from wearbook.records import Flags, Floats

SET_FAILED_VALUE = "Set failed_value to the values that mean failure"


def as_told(table: Table, column: Column, told: str, seen: Seen) -> dict[str, State]:
    account, label, wanted = table.account, column.label, _failed_values(told, seen)
    if seen and not wanted.keys() & seen.keys():
        values = all_quoted(seen.values())
        raise account.error(f"failed_value is {quoted(told)}, but {label} holds {values}.")
    if absent := [text for word, text in wanted.items() if word not in seen]:
        account.warn(f"failed_value has {all_quoted(absent)}, which {label} lacks.")
    others = [text for word, text in seen.items() if word not in wanted]
    if odd := [text for text in others if not status_key(text) or sense_of(text) in FAILURES]:
        account.warn(f"Counted as suspensions, as failed_value omits them: {all_quoted(odd)}.")

    def state(sense: str, *, failed: bool) -> State:
        """A word keeps its finer sense, such as "left", where that agrees with what we are told."""
        if sense in (FAILURES if failed else SURVIVALS):
            return STATES[sense]
        return State.FAILED if failed else State.SUSPENDED

    return {word: state(sense_of(text), failed=word in wanted) for word, text in seen.items()}


def _failed_values(told: str, seen: Seen) -> Seen:
    """The values that `failed_value` lists. One may itself hold a comma or a semicolon."""
    ways = [[told], told.split(";"), told.split(",")]
    if re.fullmatch(r"[\d,]+", told):  # 1,2 is two codes, and not a number
        ways = [parts for parts in ways if len(parts) > 1]
    fitting = (parts for parts in ways if all(status_key(part.strip()) in seen for part in parts))
    parts = next(fitting, re.split("[,;]", told))
    wanted = {status_key(part.strip()): part.strip() for part in parts if part.strip()}
    if "empty" in wanted and "empty" not in seen:
        wanted[""] = wanted.pop("empty")
    return wanted


def likeliest_failures(table: Table, column: Column, seen: Seen, ages: Floats, rows: Flags) -> str:
    """The `failed_value` to suggest."""
    # A test that was stopped leaves its survivors tied at the greatest age.
    texts, codes = table.cells(column).texts
    oldest = codes[rows & (ages == np.fmax.reduce(ages[rows]))]
    tied = {status_key(texts[code]) for code in np.unique(oldest)} if len(oldest) > 1 else set()
    sense = {word: sense_of(text) for word, text in seen.items()}
    sure = [word for word in seen if sense[word] in FAILURES]
    possible = [word for word in seen if sense[word] not in SURVIVALS]
    if sure and column.says("kind"):  # Most kinds of work are no breakdowns.
        likely = sure
    elif sure:
        likely = sure + [word for word in possible if word and sense[word] == "unknown"]
    elif len(tied) == 1 and len(possible) == len(seen) > 1:
        likely = [word for word in possible if word not in tied]
    elif seen.keys() == {"1", "2"}:  # as R's survival has it
        likely = ["2"]
    else:
        # "Censor" mostly means what it says. R's "cens" mostly means the opposite.
        negated = (
            column.role == "censored" or column.says("negation") or "censor" in key(column.header)
        )
        likely = [w for w in possible if (not w or sense[w] == "no") == negated] or possible
    if len(likely) == len(seen) == 2:  # Both would tell nothing apart.
        likely = likely[:1]
    values = [seen[word] or "empty" for word in likely] or ["failed"]
    return (";" if "," in "".join(values) else ",").join(values)


def ask_of_codes(table: Table, column: Column, seen: Seen, guess: str) -> Exception:
    return table.account.error(
        f"it is not clear which of the values ({all_quoted(seen.values())}) mean failure."
        f" {SET_FAILED_VALUE}, for example {quoted(guess)}.",
        column.label,
        failed_value=guess,
    )


def refuse_unclear(table: Table, column: Column, unclear: Flags, guess: str) -> None:
    """With `by`, a group that has no unclear status is still read."""
    cells, first = table.cells(column), int(unclear.argmax())
    advice = (
        f" {SET_FAILED_VALUE}, for example {quoted(guess)}; all others then count as suspensions."
    )
    cause = "the status {} is not clear."
    if table.group is not None and not np.isin(table.group[table.live], table.group[unclear]).all():
        table.refuse(cells, unclear, cause + advice)
        return
    if not cells.text(first):
        cause = 'the status is empty (failed_value may call that "empty").'
    raise table.error(cells, first, cause + advice, failed_value=guess)

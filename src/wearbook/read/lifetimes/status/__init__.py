"""Read the status column: each row's State, which `is_failure` or not.

    S, running, broken    looked up under [status] in vocabulary.toml      `usual_meanings`
    0 and 1               1 is a failure, unless the header is "Censored"  `usual_meanings`
    anything else         by the other values, a legend, or its wording    `other_meanings`

The option `failed_value` overrules all three. A value that gets no State is refused, with a
suggestion for that option.
"""

import numpy as np

from wearbook.read.lifetimes.status.failed_value import as_told, likeliest_failures
from wearbook.read.lifetimes.status.meanings import (
    SET_FAILED_VALUE,
    Seen,
    other_meanings,
    usual_meanings,
)
from wearbook.read.lifetimes.status.states import (
    State,
    is_failure,
    status_key,
)
from wearbook.read.table import Column, Table
from wearbook.read.words import all_quoted, quoted
from wearbook.records import Flags, Floats, Integers

UNSTATED = -1  # in place of a State: only the status can tell
_COUNTED_AS = {
    "failures": (State.FAILED, State.EXACT, State.INTERVAL),
    "found failed by that age (left-censored)": (State.LEFT,),
    "suspensions (not failed)": range(State.FAILED),
}


def read_status(table: Table, column: Column, ages: Floats, implied: Integers) -> Integers:
    """Each row's State. A row may lack a status if its other cells have `implied` one."""
    cells, told = table.cells(column), table.options.failed_value
    texts, codes = cells.texts
    stated = table.live
    if (known := implied != UNSTATED).any():
        stated = stated & ~(known & cells.missing)
    present = np.flatnonzero(np.bincount(codes[stated], minlength=len(texts)))
    seen = {status_key(text): text for text in sorted(texts[code] for code in present)}

    if told is None:
        meaning = usual_meanings(table, column, seen) or other_meanings(table, column, seen)
    else:
        meaning = as_told(table, column, told, seen)
    if meaning is None:
        raise _ask_of_codes(
            table, column, seen, likeliest_failures(table, column, seen, ages, stated)
        )
    if meaning.keys() != seen.keys():
        unclear = cells.saying(lambda text: status_key(text) not in meaning) & stated
        _refuse_unclear(
            table, column, unclear, likeliest_failures(table, column, seen, ages, stated)
        )
    for name, states in _COUNTED_AS.items():
        if words := [text for word, text in seen.items() if meaning.get(word) in states]:
            table.account.note(f"In {column.label}, counted as {name}: {all_quoted(words)}.")

    state = np.array([meaning.get(status_key(text), State.SUSPENDED) for text in texts])[codes]
    if told is None and seen.keys() == {"0", "1"} and column.role not in ("failed", "censored"):
        _doubt_sense(table, column, ages[stated], state[stated])
    return np.where(stated, state, implied)


def _ask_of_codes(table: Table, column: Column, seen: Seen, guess: str) -> Exception:
    return table.account.error(
        f"it is not clear which of the values ({all_quoted(seen.values())}) mean failure."
        f" {SET_FAILED_VALUE}, for example {quoted(guess)}.",
        column.label,
        failed_value=guess,
    )


def _refuse_unclear(table: Table, column: Column, unclear: Flags, guess: str) -> None:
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


def _doubt_sense(table: Table, column: Column, ages: Floats, state: Integers) -> None:
    """Survivors tie at the end of a test, and failures do not: are 0 and 1 the other way round?"""
    oldest = ages == np.fmax.reduce(ages)
    if oldest.sum() > 2 and np.array_equal(oldest, is_failure(state)):
        table.account.doubt(
            f"All the failures in {column.label} are at the greatest age, as the survivors of a"
            " test would be. If 1 means a survivor, set failed_value to 0."
        )

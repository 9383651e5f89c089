"""Read the status column: each row's State, which `is_failure` or not.

Each value is looked up under [status] in vocabulary.toml.

    failed, F, broken        a failure
    running, S, preventive   no failure
    yes, no, 1, 0            yes is a failure, unless the header is like "Censored"
    removed, an empty cell   not clear, so it is refused with a suggestion for `failed_value`

That is all for most files. `phrases` judges a value such as "seal failed", `special` handles
legends, codes and modes, and `failed_value` overrules them all.
"""

import numpy as np

from wearbook.read.lifetimes.status import failed_value, special
from wearbook.read.lifetimes.status.states import (
    STATES,
    SURVIVALS,
    Seen,
    State,
    is_failure,
    is_listed,
    sense_of,
    status_key,
)
from wearbook.read.table import Column, Table
from wearbook.read.words import all_quoted, quoted
from wearbook.records import Floats, Integers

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
        meaning = _meanings(table, column, seen)
    else:
        meaning = failed_value.as_told(table, column, told, seen)
    if meaning is None or meaning.keys() != seen.keys():
        guess = failed_value.likeliest_failures(table, column, seen, ages, stated)
        if meaning is None:
            raise failed_value.ask_of_codes(table, column, seen, guess)
        unclear = cells.saying(lambda text: status_key(text) not in meaning) & stated
        failed_value.refuse_unclear(table, column, unclear, guess)
    for name, states in _COUNTED_AS.items():
        if words := [text for word, text in seen.items() if meaning.get(word) in states]:
            table.account.note(f"In {column.label}, counted as {name}: {all_quoted(words)}.")

    state = np.array([meaning.get(status_key(text), State.SUSPENDED) for text in texts])[codes]
    if told is None and seen.keys() == {"0", "1"} and column.role not in ("failed", "censored"):
        _doubt_sense(table, column, ages[stated], state[stated])
    return np.where(stated, state, implied)


def _meanings(table: Table, column: Column, seen: Seen) -> dict[str, State] | None:
    """The State of each value that is clear; None if they are codes that nothing explains."""
    sense = {word: sense_of(text) for word, text in seen.items()}  # "S" is "suspended", 1 is "yes"
    sense = special.in_context(table, column, seen, sense)
    if column is table.columns.get("mode_column"):
        return special.modes_as_status(table, column, seen, sense)
    if special.are_bare_codes(column, seen, sense):
        return None
    special.warn_of_phrases(
        table, column, [seen[w] for w in sense if sense[w] in STATES and not is_listed(w)]
    )
    states = STATES | _yes_and_no(table, column, seen, sense)
    return {word: states[each] for word, each in sense.items() if each in states}


def _yes_and_no(
    table: Table, column: Column, seen: Seen, sense: dict[str, str]
) -> dict[str, State]:
    """The header tells which of the two is a failure."""
    answers = {word: each for word, each in sense.items() if each in ("yes", "no")}
    if not answers:
        return {}
    censored = column.role == "censored" or special.says_censor(column) or column.header == "c"
    censored |= not column.role and sense_of(column.header) in SURVIVALS  # "Still fitted?"
    failure, survival = ("no", "yes") if censored else ("yes", "no")

    text = {"yes": "1", "no": "0"} | {
        each: seen[w] or "empty" for w, each in reversed(answers.items())
    }
    coded_status = column.is_named("status") and answers.keys() <= {"0", "1"}
    usual = coded_status or column.is_named("failed", "censored")
    tell = table.account.note if usual else table.account.warn
    tell(
        f"In {column.label}, {quoted(text['yes'])} was taken to mean"
        f" {'not failed' if censored else 'failed'}. For the opposite, set failed_value to"
        f" {quoted(text[survival])}."
    )
    return {failure: State.FAILED, survival: State.SUSPENDED}


def _doubt_sense(table: Table, column: Column, ages: Floats, state: Integers) -> None:
    """Survivors tie at the end of a test, and failures do not: are 0 and 1 the other way round?"""
    oldest = ages == np.fmax.reduce(ages)
    if oldest.sum() > 2 and np.array_equal(oldest, is_failure(state)):
        table.account.doubt(
            f"All the failures in {column.label} are at the greatest age, as the survivors of a"
            " test would be. If 1 means a survivor, set failed_value to 0."
        )

"""What one word of a status says: failed or not, and in which way that is known."""

import re
from enum import IntEnum
from functools import lru_cache

import numpy as np

from wearbook.read.lifetimes.status.phrases import sense_of_phrase
from wearbook.read.table import Column
from wearbook.read.words import MISSING, STATUS, key
from wearbook.records import Flags, Integers


class State(IntEnum):
    """What is known of a row. Each has a list of words under [status] in vocabulary.toml."""

    # Not failed.
    START = 0
    END = 1
    PLANNED = 2
    RUNNING = 3
    RIGHT = 4
    SUSPENDED = 5
    # Failed.
    FAILED = 6
    EXACT = 7
    LEFT = 8
    INTERVAL = 9


Seen = dict[str, str]  # a column's different values: each one's `status_key`, and its text
# A word's sense is the name of its list: one of these, or "yes", "no", "vague", "unknown", …
STATES = {state.name.lower(): state for state in State}
FAILURES = {"failed", "exact", "left", "interval"}
SURVIVALS = STATES.keys() - FAILURES
CODES = {"-1", *"01234"}  # the numbers that a status may be written as
LETTERS = {"l": "left", "i": "interval", "r": "right", "e": "exact"}  # clear only among others


def is_failure(state: Integers) -> Flags:
    return np.isin(state, [STATES[name] for name in FAILURES])


def status_key(text: str) -> str:
    """One spelling for "Failed." and "failed", or for 1 and 1.00."""
    if re.fullmatch(r"[-+]?[0-9]+([.,][0-9]*)?([eE][-+]?[0-9]+)?", text):
        return f"{float(text.replace(',', '.')):.15g}"
    # Signs and comparisons carry meaning: "+" is not "-", nor ">1" 1.
    return key(text) if re.match(r"[^\W\d]", text) else text.casefold()


@lru_cache(maxsize=4096)
def sense_of(text: str) -> str:
    """The list that holds a status, or what the words of a phrase say; or else "unknown"."""
    return str(STATUS.get(status_key(text)) or sense_of_phrase(text))


def is_listed(text: str) -> bool:
    """True of "failed"; "seal failed" says more, and may be a mode."""
    return status_key(text) in STATUS


def senses(column: Column) -> set[str]:
    """What a column's cells would say as a status."""
    cells = {cell.lower() for cell in column.distinct}
    letters = LETTERS if "i" in cells and cells <= {*LETTERS, *"fcs"} else {}
    if column.says("incidental"):  # Remarks are free text, and only a plain word of them counts.
        return {sense_of(cell) if is_listed(cell) else "unknown" for cell in cells}
    return {letters.get(cell) or sense_of(cell) for cell in cells}


def is_no_mode(text: str) -> bool:
    """True of an empty cell, "none" and 0."""
    return text.lower() in MISSING or sense_of(text) in ("no", "none")

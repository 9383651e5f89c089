"""What one word of a status says: failed or not, and in which way that is known."""

import re
from enum import IntEnum
from functools import lru_cache

import numpy as np

from wearbook.read.table import Column
from wearbook.read.words import MISSING, STATUS, has_word, key, mentions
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


# A word's sense is the name of its list: one of these, or "yes", "no", "vague", "unknown", …
STATES = {state.name.lower(): state for state in State}
FAILURES = {"failed", "exact", "left", "interval"}
SURVIVALS = STATES.keys() - FAILURES
CODES = {"-1", *"01234"}  # the numbers that a status may be written as
LETTERS = {"l": "left", "i": "interval", "r": "right", "e": "exact"}  # clear only among others


def listed_state(word: str) -> State | None:
    """The State whose list holds a word: SUSPENDED for "s"."""
    return STATES.get(STATUS.get(word, ""))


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
    if (word := status_key(text)) in STATUS:
        return str(STATUS[word])
    words = word.split("_")
    if failing := [at for at, each in enumerate(words) if _says_failed(each)]:
        return _sense_of_failing(words, failing[0])
    if sense := _sense_of_ending(text):
        return sense
    if has_word(word, "negation"):
        return "unknown"
    said = {
        "end": STATUS.get(words[0]) == "end" and has_word(word, "watch", "version"),
        "planned": has_word(word, "planned"),
        "start": has_word(words[0], "new") and has_word(word, "fitted"),
        "running": word.startswith("in_service_") or _is_still_running(words),
    }
    return next((sense for sense, holds in said.items() if holds), "unknown")


def _says_failed(word: str) -> bool:
    return word != "event" and (mentions(word, "failed") or has_word(word, "damaged"))


def _sense_of_failing(words: list[str], at: int) -> str:
    """Of a phrase whose first word of failure stands `at`: "no fault", but "failed, no output"."""
    if at and has_word(words[at - 1], "negation", "averted"):
        return "suspended"
    mixed = has_word("_".join(words), "negation", "averted", "planned", "running")
    mixed |= STATUS.get(words[0]) == "running"
    return "unknown" if mixed and (at or words[-1] == "free") else "failed"


def _sense_of_ending(text: str) -> str:
    """Of a phrase that ends well, or else "".

    "Inspected, no action" is running. "Replaced, working" and "removed OK" are vague: what is well
    may be the new part.
    """
    *first, last = (STATUS.get(key(clause)) for clause in re.split(r"[,;:]| [-–] ", text))
    if first and last == "running" and {*first} <= {"running", "none"}:
        return "running"
    removed, _, how = key(text).partition("_")
    well = last == "running" or has_word(how, "sound")  # but not "stopped working"
    return (
        "vague" if well and (STATUS.get(removed), STATUS.get(how)) == ("vague", "running") else ""
    )


def _is_still_running(words: list[str]) -> bool:
    """True of "still in use", "still fitted" and "still on vehicle"; not of "still leaking"."""
    rest = "_".join(words[1:])
    on_asset = words[1:2] == ["on"] and (rest == "on" or has_word(rest, "asset"))
    return has_word(words[0], "running") and (on_asset or STATUS.get(rest) in ("running", "start"))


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

"""Statuses that a word list alone cannot tell: legends, codes, and failure modes."""

import re

from wearbook.read.lifetimes.status.failed_value import SET_FAILED_VALUE
from wearbook.read.lifetimes.status.states import (
    FAILURES,
    LETTERS,
    STATES,
    Seen,
    State,
    is_listed,
    is_no_mode,
    sense_of,
    status_key,
)
from wearbook.read.table import Column, Table
from wearbook.read.words import all_quoted, has_word, key, mentions

# A short code and its words, which end at the next code, at punctuation or with the header.
_LEGEND = re.compile(r"(?<!\w)(\w{1,2}) ?[=:-] ?([^\W\d][\w ]*?)(?= \w{1,2} ?[=:]| ?[,;/)\]]|$)")
_SAP_CODES = {"pm01", "pm02"}
_R_CODES = {"0": "right", "1": "exact", "2": "left", "3": "interval"}


def in_context(table: Table, column: Column, seen: Seen, own: dict[str, str]) -> dict[str, str]:
    """Each value's `own` sense, unless the other values or a legend in the header change it."""
    known = {word: sense for word, sense in own.items() if sense != "unknown"}
    return _in_company(table, column, seen, known) | _legend(column, seen)


def are_bare_codes(column: Column, seen: Seen, sense: dict[str, str]) -> bool:
    """True of 1 and 2, of 0 and 1 under "cens", and of F alone under "Failed"."""
    answers = {word: each for word, each in sense.items() if each in ("yes", "no")}
    coded = "0" not in seen and any(re.fullmatch(r"-?\d+", w) for w in seen.keys() - sense.keys())
    return coded or (bool(answers) and _is_two_way(column, answers)) or sense == {"f": "no"}


def warn_of_phrases(table: Table, column: Column, phrases: list[str]) -> None:
    for sense, meant in (("failed", "a failure"), ("suspended", "no failure")):
        if some := [phrase for phrase in phrases if sense_of(phrase) == sense]:
            table.account.warn(
                f"In {column.label}, the wording of {all_quoted(some)} was taken to mean"
                f" {meant}. {SET_FAILED_VALUE}, if not."
            )


def legend_in(text: str) -> dict[str, str]:
    """The sense of each code in a text such as "1 = failed, 2 = still in service"."""
    said = {status_key(code): sense_of(words) for code, words in _LEGEND.findall(text)}
    return {word: sense for word, sense in said.items() if sense in STATES}


def _legend(column: Column, seen: Seen) -> dict[str, str]:
    """The senses that a header such as "Status (1 = failed)" gives. Of two values, one will do."""
    said = legend_in(column.header)
    if len(said) == 1 and len(others := seen.keys() - said.keys()) == 1:
        said[others.pop()] = "suspended" if FAILURES & {*said.values()} else "failed"
    return {word: sense for word, sense in said.items() if word in seen}


def says_censor(column: Column) -> bool:
    return any(re.fullmatch("cens(or|oring|ura)?", word) for word in column.words)


def _is_two_way(column: Column, answers: dict[str, str]) -> bool:
    """Books use "cens" for 1 = failed as often as for the opposite, and "not failed" says both."""
    vague = says_censor(column) and bool(answers.keys() & {"0", "1"})
    # "1 = yes" says nothing new.
    header = _LEGEND.sub(lambda m: m[0] * (sense_of(m[1]) != sense_of(m[2])), column.header)
    unread_legend = re.search(r"[01] ?[=:-] ?[^\W\d]|= ?[01]", header)
    return vague or column.says("negation") or bool(unread_legend)


def _in_company(table: Table, column: Column, seen: Seen, own: dict[str, str]) -> dict[str, str]:
    """The senses again, with those that a value has only beside others: F beside T is "false"."""
    sense = dict(own)
    if "f" in seen and ("t" in seen or (column.role in ("failed", "censored") and len(seen) == 1)):
        sense["f"] = "no"
    if "s" in seen and "n" in seen:  # Sim and não, or sí and no.
        sense["s"] = "yes"
    if seen.keys() == {"o", "n"}:  # Oui and non.
        sense["o"] = "yes"
    if "x" in seen and seen.keys() <= {"x", ""} and column.is_named("failed", "censored"):
        sense = {word: "yes" if word else "no" for word in seen}  # a box that is ticked
    if seen.keys() & {"l", "i"} and seen.keys() - sense.keys() <= LETTERS.keys():
        sense |= {word: LETTERS[word] for word in seen if word in LETTERS}
    if seen.keys() & _SAP_CODES:
        table.account.doubt(
            f"In {column.label}, PM01 was taken for a breakdown and PM02 for planned work, but each"
            " site sets its own order types. Set failed_value to those that mean a failure."
        )
    if {"0", "3"} <= seen.keys() <= _R_CODES.keys() and table.columns.get("lower_column"):
        table.account.warn(
            f"The codes in {column.label} were read as R's survival has them: 0 running, 1 failed,"
            " 2 left-censored, 3 an interval."
        )
        return {word: _R_CODES[word] for word in seen}
    has_failures = bool(FAILURES & {*sense.values()})
    if "removed" in seen and "censor" in key(column.header) and has_failures:
        sense["removed"] = "suspended"
    # In an event log, whatever does not end or start a watch is the event that was watched for.
    events = [word for word in seen if word and sense.get(word, "vague") == "vague"]
    if "end" in sense.values() and len(events) == 1 and not has_failures:
        sense[events[0]] = "failed"
    return sense


def modes_as_status(
    table: Table, column: Column, seen: Seen, sense: dict[str, str]
) -> dict[str, State]:
    """A row with a mode failed, and one with none did not. "Replaced" is neither."""
    states = {word: STATES.get(sense.get(word, ""), State.FAILED) for word in seen}
    if column.says("mode"):  # "Lubrication" is a job in a log, but here it is a way of failing.
        states |= {
            word: State.FAILED for word in seen if is_listed(word) and has_word(word, "upkeep")
        }
    worded = any(len(word) > 1 and state < State.FAILED for word, state in states.items())
    letters = seen.keys() & {"s", "c"}
    if worded:  # Beside a word for the survivors, S and C are modes like any other.
        states |= dict.fromkeys(letters, State.FAILED)
    states |= {word: State.SUSPENDED for word in seen if is_no_mode(seen[word])}
    modes = [seen[word] for word in seen if states[word] >= State.FAILED]
    # A reason for removal, or "not worn", may well be no failure.
    reasons = column.says("cause") and not mentions(column.header, "failed")
    negated = any(has_word(mode, "negation") for mode in modes)
    codes = not column.says("mode", "cause") and all(len(word) < 3 for word in seen)
    said = (
        f"In {column.label}, each of {all_quoted(modes)} was taken for a way of failing, and any"
        f" other row for a suspension. {SET_FAILED_VALUE}, if not."
    )
    if reasons or negated or codes or (letters and not worded):
        table.account.doubt(said)
    elif not (worded and column.says("mode")):
        table.account.warn(said)
    return {word: state for word, state in states.items() if sense.get(word) != "vague"}

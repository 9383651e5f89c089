"""What a status that is in no list says by its wording."""

import re

from wearbook.read.words import STATUS, has_word, key, mentions


def sense_of_phrase(text: str) -> str:
    """A "vague" phrase is asked about like an "unknown" one, but never suggested as a failure."""
    clauses = [key(clause) for clause in re.split(r"[,;:(]| [-–] ", text)]
    words = key(text).split("_")
    if not re.match(r"[^\W\d]", text):  # ">1" and "-" are no phrases.
        return "unknown"
    if any(map(_says_failed, words)):
        return _of_failure(words, clauses)
    if len(clauses) > 1 and (sense := _of_clauses([*map(STATUS.get, clauses)])):
        return sense
    if has_word(key(text), "negation"):
        return "unknown"
    return _of_survival(words)


def _says_failed(word: str) -> bool:
    return word != "event" and (mentions(word, "failed") or has_word(word, "damaged"))


def _of_failure(words: list[str], clauses: list[str]) -> str:
    at = [*map(_says_failed, words)].index(True)
    if at and has_word(words[at - 1], "negation", "averted"):
        return "suspended"  # "no fault", "never failed", "removed before failure"
    own = next((each for each in clauses if words[at] in each.split("_")), "")
    before = own.partition(words[at])[0].removeprefix("non_")  # "non-repairable failure"
    if has_word(before, "negation") or has_word(own, "hedged"):
        return "vague"  # "not yet failed", "almost failed", "failure not found"
    well = words[-1] == "free" or has_word("_".join(words[at:]), "sound")
    if well and STATUS.get(clauses[0]) != "failed" and not has_word("_".join(words), "negation"):
        return "vague"  # "crack free", "leak test passed"
    mixed = has_word("_".join(words), "negation", "averted", "planned", "running")
    if (mixed or STATUS.get(words[0]) == "running") and at:
        return "unknown"  # "planned, crack found"
    return "failed"  # "seal failed", "failed, no output"


def _of_clauses(senses: list[str | None]) -> str:
    if senses[-1] != "running":
        return ""
    if {*senses} <= {"running", "none"}:
        return "running"  # "inspected, no action"
    return "vague" if senses[0] == "vague" else ""  # "replaced, working": that may be the new part


def _of_survival(words: list[str]) -> str:
    phrase, first, rest = "_".join(words), words[0], "_".join(words[1:])
    if STATUS.get(first) == "end" and has_word(phrase, "watch", "version"):
        return "end"  # "end of study"
    if has_word(phrase, "planned"):
        return "planned"  # "scheduled change"
    if has_word(first, "new") and has_word(phrase, "fitted"):
        return "start"  # "new set fitted"
    on_asset = words[1:2] == ["on"] and (rest == "on" or has_word(rest, "asset"))
    still = has_word(first, "running") and (on_asset or STATUS.get(rest) in ("running", "start"))
    if still or phrase.startswith("in_service_"):
        return "running"  # "still fitted", "still on vehicle"; but not "still leaking"
    if has_word(first, "removal") and any(STATUS.get(word) == "running" for word in words[1:2]):
        return "vague"  # "removed OK"
    return "unknown"

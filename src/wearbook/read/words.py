"""What headers and cells mean, by the lists in vocabulary.toml, and how messages quote them."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from importlib.resources import files
from itertools import product

_BOOK = tomllib.loads(files("wearbook.read").joinpath("vocabulary.toml").read_text("utf-8"))
_ROLES = {
    role: (set(lists["words"].split()), set(lists["names"].split()))
    for role, lists in _BOOK["roles"].items()
}
_HINTS = {hint: set(words.split()) for hint, words in _BOOK["hints"].items()}
MISSING = {"", *_BOOK["missing"].split()}
TOTALS = set(_BOOK["totals"].split())
REGIONS = set(_BOOK["regions"].split())
UNIT_WORDS = set(_BOOK["unit_words"].split())
STATUS = {word: sense for sense, words in _BOOK["status"].items() for word in words.split()}
TIME_MEASURES = {word for line in _BOOK["measures"]["time"] for word in line.split()}
MEASURES = {
    word: line.split()[0]
    for lines in _BOOK["measures"].values()
    for line in lines
    for word in line.split()
}
_MULTIPLIERS = {
    word: size for size, words in _BOOK["multipliers"].items() for word in words.split()
}
_SIZES = {1e1: "ten", 1e2: "hundred", 1e3: "thousand", 1e6: "million", 1e9: "billion"}
_TIMES = "|".join(sorted(TIME_MEASURES | _ROLES["time"][0], key=len, reverse=True))
# A multiplier: a figure after x, /, "in" or a bracket, with no other unit; a word; or a prefix.
_SCALE = re.compile(
    r"(?:\b(?:x|in)|(?<=[a-z] )x|[×*/]|(?<=[(\[])|^(?=10[\^⁰-⁹²³])) ?"
    r"(?P<figure>10\^-?\d+|10[⁻⁰-⁹²³]+|1e[-+]?\d+|10{0,2}(?:[ ,.]?000)+|100?|'?000)s?"
    rf"(?= ?(?:[)\]]|$|(?:of )?(?:{_TIMES})\b))"
    rf"|\b(?P<word>{'|'.join(_MULTIPLIERS)}|miles(?= de )|mil(?= (?:km|horas|ciclos))|k(?=\))"
    r"|(?:tens|hundreds)(?= of ))\b\.?(?: (?:of|de)\b)?"
    r"|\b(?P<prefix>k|kilo(?!cycles)|mega|(?-i:M))[ -]?(?=cycle|hour|hrs?\b|h\b|miles|km|rev)",
    re.IGNORECASE,
)
_BRACKETS = re.compile(r"[(\[（]([^()\[\]（）]*)[)\]）]")


def key(text: str) -> str:
    """Text without case, accents or punctuation: "Zużycie, mm" is "zuzycie_mm"."""
    text = unicodedata.normalize("NFKD", text).casefold().replace("ł", "l")
    bare = "".join(letter for letter in text if not unicodedata.combining(letter))
    return "_".join(re.findall(r"(?:[^\W_]|[%°/])+", bare))


def header_words(header: str) -> list[str]:
    return key(_spaced(_BRACKETS.sub(" ", header))).split("_")


@lru_cache(maxsize=4096)
def role_of(header: str) -> tuple[str, bool]:
    """A header's role ("" for none), and whether all of the header says so or only one word."""
    words = header_words(_unscaled(header))
    wholes = ["_".join(words)]
    if len(words) > 1 and words[-1] in MEASURES and words[-1] not in _ROLES["time"][0]:
        words.pop()
        wholes.append("_".join(words))
    for whole, (role, (known, names)) in product(wholes, _ROLES.items()):
        if whole in known or whole in names:
            return role, True
    timed = _ROLES["time"][0].intersection(key(header).split("_"))
    if timed and _HINTS["since"].intersection(words[1:]):  # "Km since fitted" is no start.
        return "time", False
    endings = {end for end in _HINTS["endings"] for word in words if word.endswith(end)}
    found = (role for each in ({*words}, endings) for role in _ROLES if _ROLES[role][0] & each)
    return next(found, ""), False


def whole_role(header: str) -> str:
    """The role of "Hours" or "Wear (mm)"; but "" for "Hours flown", where one word gives it."""
    role, whole = role_of(header)
    return role if whole else ""


def stem(header: str) -> str:
    """What "Fan 1" shares with "Fan 2", "Wear A" with "Wear B", "Left pad" with "Right pad"."""
    words = [word for word in header_words(header) if not has_word(word, "side")]
    return re.sub(r"\d+|\b\w\b", "", " ".join(words)).strip()


def mentions(header: str, role: str) -> bool:
    return bool(_ROLES[role][0].intersection(header_words(header)))


def _entries(word: str) -> set[str]:
    """The entries of a list of hints that stand for a word: itself, or its start and a star."""
    return {word, *(f"{word[:end]}*" for end in range(5, len(word) + 1))}


@lru_cache(maxsize=4096)
def has_word(header: str, *hints: str) -> bool:
    """Whether a header has a word, or a run of words, from one of those lists of hints."""
    words = header_words(header)
    runs = {"_".join(words[at : at + n]) for n in (1, 2, 3) for at in range(len(words))}
    return any(_HINTS[hint] & runs.union(*map(_entries, words)) for hint in hints)


def is_only(header: str, *kinds: str, beside: tuple[str, ...] = ()) -> bool:
    """Whether a header has a word of those hints or roles, and else only words of time."""
    own = set().union(*(_HINTS[kind] if kind in _HINTS else _ROLES[kind][0] for kind in kinds))
    words = set(header_words(_unscaled(header)))
    others = [_ROLES["time"][0], TIME_MEASURES, *(_HINTS[hint] for hint in ("filler", *beside))]
    entries, known = [*map(_entries, words)], own.union(*others)
    return any(each & own for each in entries) and all(each & known for each in entries)


def names_a_count(header: str) -> bool:
    """True of "Qty", "Pieces" and "Nr of units"; not of "Unit number", nor "Number of cycles"."""
    words, counting = header_words(header), _HINTS["counting"] | _ROLES["count"][0]
    things = {*words} - _HINTS["filler"] - counting
    counts = words[0] in counting or words[-1] in _ROLES["count"][0]
    units = _ROLES["unit"][0] if words[-1] in _ROLES["count"][0] else set()
    known = _HINTS["things"] | _HINTS["lot"] | units
    plural = things & _HINTS["things"] or (things and counts)
    return role_of(header) == ("count", True) or bool(plural and things <= known)


def is_job(header: str) -> bool:
    words = set(header_words(header))
    return bool(words.intersection(_BOOK["jobs"].split())) and not words & {"since", "between"}


def times_a_job(header: str) -> bool:
    """True of "Labour hours" and "Repair time", which are no ages; not of "Hours since repair"."""
    return is_job(header) and role_of(header)[0] == "time"


def headed_as_dates(header: str) -> bool:
    """True of "Install date", but not of "Hours to date", nor of "Data", which may be English."""
    words = header_words(header)
    measured = key(measure_of(header)) in TIME_MEASURES or has_word(header, "age", "meter")
    return not measured and words != ["data"] and any(role_of(word)[0] == "date" for word in words)


def measure_of(header: str) -> str:
    """The unit of measure in a header such as "Wear [mm]", "wear_mm" or "Hours"."""
    if bracket := _BRACKETS.search(header):
        return bracket[1].strip()
    parts = re.findall(r"(?:[^\W_]|[%°])+", header)
    if parts[-1:] == ["in"] and mentions(header, "time"):  # "Hours in" are no inches.
        parts.pop()
    # "Pump G" is not in grams, nor "Leak ml/h" in hours.
    lettered = re.search(r" [A-UW-Z]$", header) and not mentions(header, "time")
    if lettered or re.search(r"(?<!\bmm)/ ?\w+$", header):
        return ""
    if parts and key(parts[-1]) in MEASURES and (len(parts) > 1 or role_of(header)[0] == "time"):
        return str(parts[-1].lower() if key(parts[-1]) in TIME_MEASURES else parts[-1])
    return next(
        (
            part.lower()
            for part in parts
            if key(part) in TIME_MEASURES and (part[3:] or key(part) in ("km", "hrs"))
        ),
        "",
    )


def _spaced(header: str) -> str:
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID)|_", " ", header)


def _unscaled(header: str) -> str:
    return re.sub(r"[(\[]\W*[)\]]", "", _SCALE.sub(" ", _spaced(header))).strip() or header


def _size(match: re.Match[str]) -> str:
    """A multiplier in words."""
    if word := (match["word"] or match["prefix"] or "").lower():
        fixed = {"m": "million", "mega": "million", "tens": "ten", "hundreds": "hundred"}
        return str(fixed.get(word) or _MULTIPLIERS.get(word, "thousand"))
    power = re.sub("^10(?=[⁻⁰-⁹²³])", "10^", match["figure"])
    power = unicodedata.normalize("NFKC", power).replace("−", "-").replace("10^", "1e")
    size = float(re.sub("[ ,.']", "", power)) or 1e3  # (000s)
    return _SIZES.get(size, f"× {size:g}")


def time_unit_of(header: str, measure: str) -> str:
    """The unit with its multiplier: "thousand hours" from "Hours x1000" or "Thousands of hours"."""
    if not (sizes := [_size(match) for match in _SCALE.finditer(_spaced(header))]):
        return measure
    bare = re.sub(r"\b(in|w|en|em)$", "", _unscaled(header)).strip()
    last = header_words(bare)[-1]
    noun = measure_of(bare) or ("" if mentions(last, "time") else last)
    return " ".join([*sizes, noun]).strip()


def same_measure(text: str) -> str:
    """One spelling for "h", "hrs" and "Hours"."""
    return str(MEASURES.get(key(text), key(text)))


def is_total(text: str) -> bool:
    words = key(text).split("_")
    return len(words) <= 3 and (words[0] in TOTALS or words[-1] in ("total", "subtotal"))


def quoted(text: str) -> str:
    return f'"{text if len(text) <= 60 else text[:57] + "…"}"'


def all_quoted(texts: Iterable[str]) -> str:
    return listed([*map(quoted, texts)])


def listed(items: Sequence[str], total: int | None = None) -> str:
    """The first few items in a phrase, however many there are."""
    more = (len(items) if total is None else total) - 8
    shown = [*items[:8], f"{more:,} more"] if more > 0 else list(items)
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))

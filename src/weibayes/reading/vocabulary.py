"""The column names and status words that people and their programs write."""

import re
import unicodedata
from typing import Literal

Role = Literal[
    "time",
    "failure",
    "suspension",
    "status",
    "unclear status",
    "removals",
    "count",
    "unclear count",
    "start",
    "label",
    "",
]

_TIME = (
    r"times?|hours?|hrs?|h|t|cycles?|days?|weeks?|months?|years?|minutes?|mins?|seconds?|secs?|"
    r"miles?|mileage|km|kilomet(?:er|re)s|distance|age|life|lives|lifetimes?|durations?|ttf|"
    r"futime|revolutions|zeit|laufzeit|stunden|temps|tiempo"
)
COUNT_WORDS = ("n", "no", "num", "number", "count", "qty", "units")
_NUMBER_OF = f"(?:(?:{'|'.join(COUNT_WORDS)})(?: of)? )?"
_TIMES_OF = rf"(?:(?:{_TIME})(?: to| of| at)? )?(?:%s)(?: in)?(?: (?:{_TIME}))*"
# The first pattern that matches the whole of a name gives its role.
_ROLES: tuple[tuple[Role, str], ...] = (
    (
        "status",
        r"(?:(?:fail|failure|event|unit|item|part|test|final) )?status(?: code)?|"
        r"event(?: observed| indicator| flag)?|delta|observed",
    ),
    (
        "unclear status",
        r"cens(?:or|oring)?(?: code| flag| indicator| column| type)?|state(?: f or s)?|f (?:or )?s|"
        r"result|outcome|category|condition|indicator|zustand|\w+ status|status .*",
    ),
    ("removals", rf"{_NUMBER_OF}(?:removed|removals?|withdrawn|withdrawals?)|r|r ?i"),
    (
        "failure",
        _NUMBER_OF + _TIMES_OF % "(?:is )?fail(?:ed|ures?|s)?(?: flag)?|events|dead|deaths",
    ),
    (
        "suspension",
        _NUMBER_OF
        + _TIMES_OF % "(?:is |right )?censored(?: flag)?|suspen(?:ded|sions?)|survivors|run ?outs?"
        + rf"|censor(?:ing)? (?:{_TIME})",
    ),
    (
        "count",
        r"n|counts?|freq|frequency|qty|quantity|anzahl|number in state|"
        r"(?:n|no|num|number|count)(?: of)? (?:units|items|parts)|unit count",
    ),
    ("unclear count", r"units|items|number|num|no|weights?|amount|samples|specimens|parts|pcs"),
    (
        "start",
        rf"(?:interval )?(?:start|left|lower|from|entry|last inspect\w+)(?: (?:{_TIME}|bound))?|"
        r"tstart|time2",
    ),
    (
        "label",
        r"|(?:.* )?(?:id|serial|index|name|notes?|comments?|remarks?|date|operator|batch|lot)"
        r"(?: .*)?|"
        r"(?:unit|item|part|sample|specimen|row)(?: no| number| nr)?|sn|nr|unnamed \d+",
    ),
    ("time", rf"(?:.* )?(?:{_TIME})(?: .*)?"),
)

FAILED_WORDS = {
    *("f", "fail", "failed", "failure", "fails", "dead", "died", "death", "event", "exact"),
    *("broken", "uncensored", "not censored", "observed"),
}
SUSPENDED_WORDS = {
    *("s", "c", "susp", "suspend", "suspended", "suspension", "censor", "censored", "cens", "rc"),
    *("right", "right censored", "running", "still running", "survived", "survivor", "alive"),
    *("ok", "pass", "passed", "working", "removed", "withdrawn", "runout", "run out", "unfailed"),
    "not failed",
}
INTERVAL_WORDS = {"i", "ic", "interval", "interval censored", "l", "lc", "left", "left censored"}
TRUE_WORDS = {"1", "true", "t", "yes", "y"}
FALSE_WORDS = {"0", "false", "no", "n"}
STATUS_WORDS = FAILED_WORDS | SUSPENDED_WORDS


def plain_name(text: str) -> str:
    """A column name in lower-case words, without punctuation or a bracketed unit."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", text[:200]))
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=.)[(\[].*?[)\]]", " ", text.lower())))


def role_of(text: str) -> Role:
    name = plain_name(text)
    return next((role for role, pattern in _ROLES if re.fullmatch(pattern, name)), "")


def names_a_time(text: str) -> bool:
    return bool(re.search(rf"\b(?:{_TIME})\b", plain_name(text)))


def legend_of(text: str) -> dict[str, bool]:
    """The codes that a name like "status (0 = failed)" explains, and whether each is a failure."""
    entries = re.findall(r"(\d) *[=:] *([^\W\d]+(?: [^\W\d]+)*)", text[:200].casefold())
    return {code: word in FAILED_WORDS for code, word in entries if word in STATUS_WORDS}


def plain_code(text: str) -> str:
    """A status code without its letter case and separators; 1.0 is 1."""
    code = " ".join(re.sub(r"(?<=[a-z])[-_]", " ", text.casefold()).split()).removesuffix(".")
    return re.sub(r"^(-?\d+)[.,]0*$", r"\1", code)

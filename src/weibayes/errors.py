"""The two errors that weibayes raises on purpose, and how they name an option."""

import re
from enum import Enum, auto

# The exit status of a command or job that has said what is wrong. Nothing need be added.
EXPLAINED = 2
# Private-use characters. `repr` escapes them, so a user's quoted text never names an option.
_NAMED = re.compile("\ue000(\\w+)\ue001")


class Spelling(Enum):
    """Where the user wrote their options."""

    PYTHON = auto()
    COMMAND = auto()
    CONFIG = auto()


def option(name: str) -> str:
    """Stands for an option in a message, until it is known how the user spells it."""
    return f"\ue000{name}\ue001"


def flag_of(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def spelled(message: str, spelling: Spelling) -> str:
    if spelling is Spelling.COMMAND:
        return _NAMED.sub(lambda named: flag_of(named[1]), message)
    verb = "set " if spelling is Spelling.CONFIG else "pass the option "
    return _NAMED.sub(r"\1", message.replace("pass \ue000", f"{verb}\ue000"))


class _Error(ValueError):
    @property
    def message(self) -> str:
        """With its options not yet spelled, to be quoted in another message."""
        return str(self.args[0]) if self.args else ""

    @property
    def options(self) -> tuple[str, ...]:
        """The names of the options that the message speaks of."""
        return tuple(dict.fromkeys(_NAMED.findall(self.message)))

    def __str__(self) -> str:
        return spelled(self.message, Spelling.PYTHON)


class InputError(_Error):
    """An argument, setting or file is wrong. The message names the cause and the place.

    Attributes
    ----------
    options : the names of the options that it speaks of.

    >>> from weibayes import analyze
    >>> try:
    ...     analyze([1, 2], level=95)
    ... except InputError as error:
    ...     print(error.options, error)
    ('level',) level must be from 0.5 to 0.999999, not 95
    """


class DoesNotExistError(_Error):
    """The input is valid, but the mathematics defines no such quantity. The message says why.

    >>> from weibayes import FreeShapeFit, LifeTest
    >>> FreeShapeFit(LifeTest([5], failed=[False]))
    Traceback (most recent call last):
    weibayes.errors.DoesNotExistError: the likelihood has no maximum: there are no failures
    """

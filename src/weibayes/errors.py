"""The two errors that weibayes raises on purpose."""


class InputError(ValueError):
    """An argument, setting or file is wrong. The message names the cause and the place."""


class DoesNotExistError(ValueError):
    """The input is valid, but the mathematics defines no such quantity. The message says why."""

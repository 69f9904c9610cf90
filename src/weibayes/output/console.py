"""Text for a console that cannot show every character, as on Windows or in the C locale."""

import codecs
import io
import re
from typing import TextIO

_PLAIN = {
    **dict.fromkeys("–—−", "-"),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("“”", '"'),
    **{"…": "~", "×": "x", "÷": "/", "°": " ", "²": "2", "≥": ">=", "≤": "<="},
    **{"β": "beta", "η": "eta", "χ": "chi", "θ": "theta"},
}


def _plainly(error: UnicodeError) -> tuple[str, int]:
    """Our own symbols get a plain stand-in. A user's text is escaped, so that nothing is lost."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    character = error.object[error.start]
    escaped = character.encode("ascii", "backslashreplace").decode()
    return _PLAIN.get(character, escaped), error.start + 1


def allow_any_text(stream: TextIO) -> None:
    if isinstance(stream, io.TextIOWrapper):
        codecs.register_error("weibayes", _plainly)
        stream.reconfigure(errors="weibayes")


def fitted_to(stream: TextIO, text: str) -> str:
    """A Greek letter that a table would have to spell out is dropped, to keep its columns."""
    if "β".encode(stream.encoding or "utf-8", "ignore"):
        return text
    return re.sub("[βη](?=  )", " ", text)

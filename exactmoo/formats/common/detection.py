"""Which format a file is in."""

import os
import re

from exactmoo.errors import ModelError
from exactmoo.formats.common.source import Source

_EXTENSIONS = {
    ".lp": "lp",
    ".mps": "mps",
    ".mop": "mps",
    ".vlp": "vlp",
    ".json": "json",
    ".mpl": "maple",
    ".maple": "maple",
}
_SIGNATURE = re.compile(
    r"""\s*+(?:
        (?P<vlp>p\s++vlp\b)
      | (?P<mps>(?-i:NAME)(?!\S)|(?:rows|objsense?(?:\s++\w++)?)\s*+$)
      | (?P<lp>(?:/\*(?>.*?\*/)\s*+)?+(?:(?:max|min)(?:imi[sz]e|imum)?|subject\s++to)\b)
      | (?P<maple>(?![\\*#]|c\s)[^#]*?\bnonessential\s*+\()
    )""",
    re.IGNORECASE | re.VERBOSE,
)


def format_of_name(name: str) -> str | None:
    """The format that a file's extension stands for, looking past `.gz`."""
    plain = name.lower().removesuffix(".gz")
    return "mof" if plain.endswith(".mof.json") else _EXTENSIONS.get(os.path.splitext(plain)[1])


def format_of_content(source: Source) -> str:
    """The format that the first telling line shows, or else the one that the extension does."""
    named = format_of_name(source.name)
    found = "json" if re.match(r"\s*+\{", source.text) else None
    if found is None:
        shown = (match.lastgroup for match in map(_SIGNATURE.match, source.lines()) if match)
        found = next(shown, None)
        # A title can resemble another format, so the extension wins if a later line agrees with it.
        # The MAX or MIN under an MPS file's OBJSENSE is no such line.
        if named and found != named and (found, named) != ("mps", "lp") and named in shown:
            found = named
    source.line = 0
    format = found or named
    if format is None:
        raise ModelError(
            "cannot tell the format; expected LP (Maximize or Minimize), MPS (ROWS), "
            "VLP (p vlp), a JSON model, MathOptFormat or a Maple call nonessential([...], {...})"
        )
    return format

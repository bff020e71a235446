"""The layout of an LP file: comments, section keywords and the names of rows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from exactmoo.clock import tick
from exactmoo.errors import ModelError
from exactmoo.formats.common.solver_conventions import unsupported
from exactmoo.formats.common.source import Source
from exactmoo.model.numbers import quoted
from exactmoo.model.tokens import INDEX, LETTER, Dialect, Token, tokenize

# Solvers allow much punctuation in names. Parentheses and commas join a name only where they
# cannot be arithmetic or a list: x(1,2) and x_1,2 are names, x(y+1) and x,y are not.
LP = Dialect(
    rf"[@~$]?{LETTER}(?:{LETTER}|[0-9!\"#$%&.?@'`{{}}|~]|,(?=[0-9])|{INDEX}"
    r"|\([^\s()+*^<>=-]{0,255}+\))*+",
    infinities=("inf", "infinity"),
    strict=False,
)
KEYWORD = re.compile(
    r"""\s*+(?:
        (?P<max>max(?:imi[sz]e|imum)?)
      | (?P<min>min(?:imi[sz]e|imum)?)
      | (?P<constraints>subject\s++to|such\s++that|s\.\s?t\.?|st\.?|lazy\s++constraints)
      | (?P<bounds>bounds?)
      | (?P<unsupported>general\s++constraints?|gen\s?con(?:str)?s|g\.c\.|semi-continuous|semis?
            |sos|pwlobj|user\s++cuts|scenario)
      | (?P<integers>gen(?:erals?)?|int(?:egers?)?)
      | (?P<binaries>bin(?:ary|aries)?)
      | (?P<end>end)
    )(?![^\s:])(?:\s++multi-objectives?(?![^\s:]))?\s*+(?P<colon>:?)\s*+""",
    re.IGNORECASE | re.VERBOSE,
)
_COMMENT = re.compile(r"\\|(?<![^\s;])#|^\s*+//|/\*")
_MODEL_NAME = re.compile(r"\s*+(?:Problem name:(.*)|Model (\S++)\s*+$)")
_LABEL = re.compile(rf"\s*+((?:[^:<>=≤≥+*\[\]−-]|(?<=\S)-|{INDEX})++):")
_OPERATOR = re.compile(r"[-+*/<>=,−≤≥]|free\s*+$", re.IGNORECASE)


@dataclass
class Statement:
    """The text from one row name, semicolon or section keyword to the next."""

    section: str
    line: int
    label: str | None = None
    tokens: list[Token] = field(default_factory=list)


class Layout:
    """Splits an LP file into statements, and finds the model's `name` on the way."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.name = ""
        self._section = ""
        self._heading = ""
        self._past_objectives = False

    def statements(self) -> Iterator[Statement]:
        """The statements in order. In the Bounds section every line is one."""
        source = self.source
        current = Statement("", 0)
        for line in self._without_comments():
            if self._section == "end":
                source.notice("end", "the text after End is ignored")
                continue
            rest = self._after_keyword(line)
            fresh = rest is not None or self._section == "bounds"
            for piece in (line if rest is None else rest).split(";"):
                tick()
                label = _LABEL.match(piece)
                if piece.strip():
                    self._check_section(piece)
                if fresh or label:
                    yield from self._finished(current)
                    name = " ".join(label[1].split()) if label else None
                    current = Statement(self._section, source.line, name)
                current.tokens += tokenize(piece[label.end() if label else 0 :], LP, source.line)
                fresh = True
        yield from self._finished(current)
        if self._section != "end":
            source.notice("end", "there is no End line, so the file may be cut short")

    def _finished(self, statement: Statement) -> Iterator[Statement]:
        if statement.tokens or statement.label:
            line, self.source.line = self.source.line, statement.line
            yield statement
            self.source.line = line

    def _check_section(self, text: str) -> None:
        if not self._section:
            raise ModelError(
                f"expected Maximize or Minimize, not {quoted(text.strip())}; "
                "begin a title or comment with a backslash"
            )
        if self._section == "unsupported":
            raise unsupported(f"the entries under {quoted(self._heading)}")

    def _after_keyword(self, line: str) -> str | None:
        """Enter the section that a line opens, if any, and return the rest of that line."""
        match = KEYWORD.match(line)
        if match is None:
            return None
        section = next(name for name, word in match.groupdict().items() if word)
        rest = line[match.end() :]
        if rest and self._is_name(section, bool(match["colon"]), rest):
            return None
        self._section, self._heading = section, match[section]
        self._past_objectives |= section not in ("max", "min")
        return rest

    def _is_name(self, section: str, colon: bool, rest: str) -> bool:
        """Whether a keyword with more on its line is really the name of a row or a variable."""
        if section in ("max", "min"):
            return self._past_objectives and (colon or bool(re.search("[<>=≤≥]|free", rest)))
        if section == "constraints":
            return self._past_objectives and (colon or bool(_OPERATOR.match(rest)))
        if section == "bounds" and not colon and re.match("[-+−]", rest):
            return False
        listing = self._section in ("integers", "binaries")
        in_row = _OPERATOR.match(rest) or _LABEL.match(rest)
        return colon or listing or section == "end" or bool(in_row)

    def _without_comments(self) -> Iterator[str]:
        opened = 0
        for line in self.source.lines():
            kept, position = [], 0
            while True:
                tick()
                if opened:
                    position = line.find("*/", position) + 2
                    if position < 2:
                        break
                    opened = 0
                mark = _COMMENT.search(line, position)
                kept.append(line[position : mark.start() if mark else None])
                if mark and mark[0] == "\\":
                    self._comment(line[mark.end() :])
                if not mark or mark[0] != "/*":
                    break
                opened, position = self.source.line, mark.end()
            text = " ".join(kept)
            if text.strip():
                yield text
        if opened:
            self.source.line = opened
            raise ModelError("the comment that '/*' opens has no '*/'")

    def _comment(self, text: str) -> None:
        self.source.comment(text)
        named = _MODEL_NAME.match(text)
        if named and not self._section and not self.name:
            self.name = " ".join((named[1] or named[2] or "").split())

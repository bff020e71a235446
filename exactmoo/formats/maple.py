"""Reads a call `nonessential([objectives], {constraints});` pasted from a Maple session."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from exactmoo.errors import ModelError
from exactmoo.formats.common.source import Source
from exactmoo.model.algebraic import assemble
from exactmoo.model.expressions import Parser
from exactmoo.model.linear import Linear
from exactmoo.model.parts import Draft
from exactmoo.model.tokens import ALGEBRA, Token, tokenize

_T = TypeVar("_T")
_MAPLE = replace(ALGEBRA, lists=True)
_CALL = re.compile(r"\bnonessential\s*+\(", re.IGNORECASE)
_PROMPT = re.compile(r"^\s*+>(?!=)")
_SHAPE = "nonessential([objectives], {constraints})"


def parse_model(source: Source) -> Draft:
    """The model of the first call: every objective maximised, every variable nonnegative."""
    parser = Parser(_arguments(source), _MAPLE)

    def objective() -> Linear:
        if parser.last.kind == "," and parser.next.kind == parser.peek(-2).kind == "number":
            source.line = parser.next.line
            source.notice(
                "comma", "a comma between numbers separates objectives; decimals take '.'"
            )
        return parser.expression()

    if not parser.accept("["):
        raise parser.unexpected(f"the '[' of {_SHAPE}")
    goals = _items(parser, objective, "]")
    if not (parser.accept(",") and (parser.accept("{") or parser.accept("["))):
        raise parser.unexpected(f"the ', {{' of {_SHAPE}")
    rows = _items(parser, parser.relation, "}" if parser.last.kind == "{" else "]")
    if not parser.accept(")"):
        raise parser.unexpected(f"the ')' of {_SHAPE}")
    source.line = 0
    return Draft(
        *assemble(
            [(f"f{k}", goal) for k, goal in enumerate(goals, 1)],
            [(f"c{i}", row) for i, row in enumerate(rows, 1)],
        )
    )


def _items(parser: Parser, item: Callable[[], _T], closing: str) -> list[_T]:
    items: list[_T] = []
    while not parser.accept(closing):
        if items and not parser.accept(","):
            raise parser.unexpected(f"'+', '-', ',' or '{closing}'")
        items.append(item())
    return items


def _arguments(source: Source) -> list[Token]:
    """The tokens from the call's opening parenthesis to the end of its statement."""
    tokens: list[Token] = []
    depth = calls = 0
    for line in source.lines():
        code = _PROMPT.sub("", line.partition("#")[0])
        if not calls and (call := _CALL.search(code)):
            code, depth, calls = code[call.end() :], 1, 1
        if depth > 0:
            found = tokenize(re.split("[;:]", code, maxsplit=1)[0], _MAPLE, source.line)
            depth += sum((token.kind == "(") - (token.kind == ")") for token in found)
            tokens += found
        if _CALL.search(code):
            source.notice("calls", "only the first call is read; give each call its own file")
    if not tokens:
        raise ModelError(f"expected a call {_SHAPE}")
    return tokens

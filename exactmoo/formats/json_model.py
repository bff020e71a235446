"""Reads and writes the JSON model, and reads the one inside a certificate."""

import json
import re
from typing import Any

from exactmoo.clock import tick
from exactmoo.errors import ModelError
from exactmoo.formats.common.source import Source
from exactmoo.model.json_form import model_document, problem_of_document
from exactmoo.model.numbers import quoted
from exactmoo.model.problem import Problem
from exactmoo.model.tokens import LineError

# Text pasted from a web page has spaces that JSON does not know; those inside strings stay.
_STRING_OR_SPACE = re.compile(r'("(?:[^"\\]++|\\.)*+"?)|[^\S\x00-\x7f]')


def parse_model(source: Source) -> Problem:
    """The model in a JSON model or certificate. Numbers stay text, so no float rounds them."""
    text = source.text
    if not text.isascii():
        text = _STRING_OR_SPACE.sub(_plain_space, text)
    try:
        document = json.loads(
            text,
            parse_int=str,
            parse_float=str,
            parse_constant=str,
            object_pairs_hook=_object,
        )
    except json.JSONDecodeError as error:
        short = not text[error.pos :].strip() or "Unterminated" in error.msg
        cause = "the file is cut short" if short else error.msg.removesuffix(" at")
        raise LineError(f"not valid JSON at column {error.colno}: {cause}", error.lineno) from None
    except RecursionError:
        raise ModelError("the JSON is nested far deeper than a model is") from None
    if isinstance(document, dict) and document.get("format") == "exactmoo-certificate":
        document = document.get("model")
    return problem_of_document(document)


def _plain_space(match: re.Match[str]) -> str:
    tick()
    return match[1] or " "


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    tick()
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ModelError(f"the key {quoted(key)} appears twice in one object; keep one")
        found[key] = value
    return found


def render(problem: Problem) -> tuple[str, list[str]]:
    """The model's text, with a line for each part, and no notices."""
    members = []
    for key, value in model_document(problem).items():
        if value and isinstance(value, list):
            parts = ",\n".join(f"    {json.dumps(part, ensure_ascii=False)}" for part in value)
            members.append(f'  "{key}": [\n{parts}\n  ]')
        else:
            members.append(f'  "{key}": {json.dumps(value, ensure_ascii=False)}')
    return "{\n" + ",\n".join(members) + "\n}\n", []

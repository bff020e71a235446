"""Reads and writes the JSON model, and reads the one inside a certificate."""

import json

from exactmoo.formats.common.json_text import load_json
from exactmoo.formats.common.source import Source
from exactmoo.formats.mof_json import draft_of_mof, is_mof
from exactmoo.model.json_form import draft_of_document, model_document
from exactmoo.model.parts import Draft
from exactmoo.model.problem import Problem


def parse_model(source: Source) -> Draft:
    """The model in a JSON model or certificate."""
    document = load_json(source)
    if is_mof(document):
        return draft_of_mof(document, source)
    if isinstance(document, dict) and document.get("format") == "exactmoo-certificate":
        document = document.get("model")
    return draft_of_document(document)


def render(problem: Problem, reader: str | None) -> tuple[str, list[str]]:
    """The model's text, with a line for each part, and no notices."""
    members = []
    for key, value in model_document(problem).items():
        if value and isinstance(value, list):
            parts = ",\n".join(f"    {json.dumps(part, ensure_ascii=False)}" for part in value)
            members.append(f'  "{key}": [\n{parts}\n  ]')
        else:
            members.append(f'  "{key}": {json.dumps(value, ensure_ascii=False)}')
    return "{\n" + ",\n".join(members) + "\n}\n", []

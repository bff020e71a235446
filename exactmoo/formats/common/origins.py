"""Which program wrote an LP or MPS file, from the marks that it leaves."""

import re
from dataclasses import replace

from exactmoo.model.parts import Draft

# The comments and headings that tell stand at the top of a file.
_HEAD = 4096
_MARKS = {
    "Gurobi": r"^ *\\ LP format - for model browsing|^\* Max problem is converted into Min one",
    "CPLEX": r"^ *(?:\\|\* )ENCODING=",
    "Xpress": r"^ *[\\*] ?FICO Xpress",
    "SCIP": r"^ *[\\*] SCIP STATISTICS",
    "HiGHS": r"^ *\\ File written by HiGHS|^ROWS\n N  Obj {5}$",
    "Pyomo": r"^ *\\\* Source Pyomo model|^ *\* Source: +Pyomo",
    "GLPK": r"^ *\\\* Problem: |^ *\* Format: +(?:Free|Fixed) MPS",
    "PuLP": r"\A\\\* \S* \*\\\nM(?:ax|in)imize\n\S+:|^ *\*SENSE:M",
    "linopy": r"\A(?:max|min)\n+obj:\n+(?:[-+]\S+ \S+\n|s\.t\.\n)",
    "lp_solve": r"^/\* Objective function \*/$|^\*<meta creator='lp_solve",
}
_ESCAPES = re.compile(r"^ *[\\*] ?Names escaped using: (\S)", re.MULTILINE)


def head_has(text: str, pattern: str) -> bool:
    """Whether a line near the top of a file matches."""
    return bool(re.search(pattern, text[:_HEAD], re.MULTILINE))


def origin_of(text: str) -> str | None:
    """The name of the program that wrote the text, if it shows."""
    found = next((name for name, mark in _MARKS.items() if head_has(text, mark)), None)
    return found or ("HiGHS" if "\nRHS\n    RHS_V     " in text else None)


def unescaped(draft: Draft, text: str) -> Draft:
    """The model with its own names, where Xpress wrote `off@2Dpeak` or `@_2nd`."""
    declared = _ESCAPES.search(text[:_HEAD])
    if declared is None:
        return draft
    escape = re.compile(rf"{re.escape(declared[1])}(?:_|([2-6][0-9A-F]|7[0-9A-E]))")

    def own(name: str) -> str:
        return escape.sub(lambda match: chr(int(match[1], 16)) if match[1] else "", name)

    return Draft(
        tuple(replace(part, name=own(part.name)) for part in draft.variables),
        tuple(replace(part, name=own(part.name)) for part in draft.constraints),
        tuple(replace(part, name=own(part.name)) for part in draft.objectives),
        draft.name,
    )

"""Which N rows are objectives, and in which sense: what MPS leaves to each program's custom."""

from collections.abc import Mapping
from dataclasses import replace

from exactmoo.formats.common.origins import in_head
from exactmoo.formats.common.solver_conventions import weighted_sense
from exactmoo.formats.common.source import Source
from exactmoo.formats.mps.records import Row
from exactmoo.model.numbers import quoted
from exactmoo.model.parts import ZERO, Objective, Sense, terms_of

# These write a constraint without bounds as an N row.
_WRITE_FREE_ROWS = ("HiGHS", "Xpress")
_NEVER_A_SENSE = {
    "GLPK": "GLPK's MPS holds no sense, and no constant of a MathProg objective",
    "Pyomo": "Pyomo wrote this file without its sense",
}


def objectives_of(rows: Mapping[str, Row], stated: Sense | None, source: Source) -> list[Objective]:
    """The objectives among the rows. `stated` is what OBJSENSE says, if the file has it."""
    chosen = _objective_rows(rows, source)
    if not chosen:
        return []
    sense, negated = _model_sense(chosen, stated, source)
    objectives = []
    for name, row in chosen.items():
        source.line = row.line
        side = row.given.get("RHS") or ZERO
        way = weighted_sense(name, sense, row.attributes, source)
        constant = side if source.origin == "GLPK" else -side
        objectives.append(Objective(name, terms_of(row.terms), way, constant))
    if negated:
        first = objectives[0]
        # CPLEX negates the coefficients and leaves the constant as it was.
        constant = -first.constant if source.origin == "Gurobi" else first.constant
        terms = tuple((j, -a) for j, a in first.terms)
        objectives[0] = replace(first, terms=terms, constant=constant)
    return objectives


def _objective_rows(rows: Mapping[str, Row], source: Source) -> dict[str, Row]:
    attributed = any(row.attributes for row in rows.values())
    chosen: dict[str, Row] = {}
    among_constraints = False
    for name, row in rows.items():
        if row.kind != "N":
            among_constraints = True
        elif not chosen or row.attributes or name in source.senses or source.dialect == "mop":
            chosen[name] = row
        elif source.dialect != "solver":
            source.line = row.line
            if not _is_free_row(name, attributed, among_constraints, source):
                chosen[name] = row
    return chosen


def _is_free_row(name: str, attributed: bool, among_constraints: bool, source: Source) -> bool:
    """Whether a later N row without attributes is a constraint without bounds."""
    if not attributed and source.origin not in _WRITE_FREE_ROWS:
        return False
    # Someone who adds an objective to an exported file puts it next to the first.
    free = attributed or among_constraints
    if not (attributed and (among_constraints or source.origin == "Xpress")):
        kinds = ("a constraint without bounds", "an objective")
        taken, left = kinds if free else kinds[::-1]
        source.notice(
            f"free {free}",
            f"the N row {quoted(name)} is read as {taken}, but may be {left}; --dialect "
            f"{'mop' if free else 'solver'} (dialect= in Python) reads all such rows the other way",
        )
    return free


def _model_sense(
    chosen: Mapping[str, Row], stated: Sense | None, source: Source
) -> tuple[Sense, bool]:
    """The sense of the model, and whether the file holds its first objective negated."""
    source.line = next(iter(chosen.values())).line
    if source.dialect in ("cplex-max", "cplex-min"):
        return ("max", True) if source.dialect == "cplex-max" else ("min", False)
    if stated:
        return stated, False
    if source.origin == "PuLP":
        return "max" if in_head(source.text, r"^\*SENSE:Max") else "min", False
    if source.origin == "Gurobi" and len(chosen) == 1:
        # The only mark that Gurobi leaves in MPS is its comment that it negated a maximum.
        return "max", True
    if source.origin == "CPLEX" and _cplex_maximised(chosen, source):
        return "max", True
    unsettled = [name for name in chosen if name not in source.senses]
    if source.origin in _NEVER_A_SENSE and unsettled:
        listed = ", ".join(map(quoted, unsettled[:5])) + (", ..." if unsettled[5:] else "")
        source.notice(
            "sense",
            f"{_NEVER_A_SENSE[source.origin]}; read as minimised: {listed}. Give each sense with "
            "--max NAME or --min NAME (optimize= in Python)",
        )
    return "min", False


def _cplex_maximised(chosen: Mapping[str, Row], source: Source) -> bool:
    """CPLEX writes no sense, and for a maximum negates the first objective alone."""
    name, row = next(iter(chosen.items()))
    if name not in source.senses:
        others = " and the other senses are reversed" if len(chosen) > 1 else ""
        source.notice(
            "sense",
            "CPLEX's MPS holds no sense, so the file is ambiguous; it is read as minimised. If the "
            f"model was maximised, {quoted(name)} is stored negated{others}. Settle it with "
            "--dialect cplex-max or cplex-min (dialect= in Python), or export LP",
        )
        return False
    maximised = (source.senses[name] == "max") == (row.attributes.get("weight", 1) >= 0)
    if maximised:
        source.notice(
            "sense",
            f"by the sense given for {quoted(name)} the model was maximised, so CPLEX stored that "
            "objective negated, which is undone; --dialect cplex-min takes the numbers as they are",
        )
    return maximised

"""What LP and MPS files agree on: huge bounds, and the attributes of an objective."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from exactmoo.errors import ModelError
from exactmoo.formats.common.source import Source
from exactmoo.model.numbers import quoted
from exactmoo.model.parts import Bounds, Sense, opposite

# CPLEX, Gurobi and HiGHS take a bound of this size for infinite.
INFINITE = 10**20
# The customary way to write an infinite bound as a number, which needs no warning.
CUSTOMARY_INFINITE = 10**30
# Gurobi's is 1e100, and these programs' 1e20.
_MEANT_INFINITE = (CUSTOMARY_INFINITE, 10**100)
_OWN_INFINITY = ("CPLEX", "Xpress", "SCIP")
# The readers that take several objectives, each only with all four attributes.
MULTIOBJECTIVE_READERS = ("gurobi", "cplex", "xpress")
ATTRIBUTES = ("priority", "weight", "abstol", "reltol")


def solver_bounds(lower: Fraction | None, upper: Fraction | None, source: Source) -> Bounds:
    """Bounds as solvers read them: a huge one is none."""
    no_lower = lower is not None and lower.numerator <= -INFINITE * lower.denominator
    no_upper = upper is not None and upper.numerator >= INFINITE * upper.denominator
    if not (no_lower or no_upper):
        return lower, upper
    dropped = [abs(end) for end, gone in ((lower, no_lower), (upper, no_upper)) if end and gone]
    if any(end not in _MEANT_INFINITE for end in dropped) and source.origin not in _OWN_INFINITY:
        source.notice(
            "infinite",
            "a bound of 1e20 or more is read as infinite, as solvers do; "
            "to keep it, rescale or use JSON or VLP",
        )
    return None if no_lower else lower, None if no_upper else upper


def weighted_sense(
    name: str, sense: Sense, attributes: Mapping[str, Fraction], source: Source
) -> Sense:
    """An objective's sense, which a negative weight reverses."""
    weight = attributes.get("weight", 1)
    # Our own files hold priority 0 throughout, only because solvers need every attribute.
    ranked = attributes.get("priority") or ("priority" in attributes and source.origin)
    if ranked or abs(weight) != 1:
        source.notice(
            "priorities",
            "priorities, tolerances and the sizes of weights play no part; "
            "a negative weight reverses an objective's sense",
        )
    if not weight:
        source.notice("weight", f"objective {quoted(name)} has weight 0, and counts all the same")
    return sense if weight >= 0 else opposite(sense)


def first_objective_only(reader: str, names: Sequence[str]) -> str:
    """The notice for a reader that is not among `MULTIOBJECTIVE_READERS`."""
    program = {"highs": "HiGHS", "scip": "SCIP"}[reader]
    return f"{program} will see only the first of {len(names)} objectives, {quoted(names[0])}"


def unsupported(feature: str) -> ModelError:
    """The error for a feature that no linear program has."""
    return ModelError(f"{feature} have no place in a linear program; remove or reformulate them")

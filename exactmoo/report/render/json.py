"""Models and results as JSON data. `docs/reports.md` lists the keys, which users rely on."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from exactmoo.certificates.envelope import Document
from exactmoo.model.json_form import model_document, optional_text, optional_texts
from exactmoo.model.numbers import text
from exactmoo.model.problem import Problem
from exactmoo.pareto.efficiency import Efficiency
from exactmoo.pareto.front import Face, Front
from exactmoo.pareto.solutions import EfficientSet, SolutionFace
from exactmoo.pareto.solve import Solution
from exactmoo.polyhedra.polyhedron import Point
from exactmoo.redundancy.findings import Comparison, Finding, Reduction, Report, Witness
from exactmoo.report.content.items import Item, unknown


def data_of(item: Item) -> dict[str, Any]:
    """A model or a result as plain JSON data, with every rational an exact string."""
    match item:
        case Problem():
            return model_document(item)
        case Report():
            findings = [_finding(item.problem, finding) for finding in item]
            return {"objectives": findings, "weak": item.weak, "complete": item.complete}
        case Comparison():
            return {
                "relation": item.relation,
                "first": list(item.first),
                "second": list(item.second),
                "only_first": _witness(item.problem, item.only_first),
                "only_second": _witness(item.problem, item.only_second),
                "weak": item.weak,
                "complete": item.complete,
            }
        case Reduction():
            return {
                "kept": list(item.kept),
                "dropped": list(item.dropped),
                "protected": list(item.protected),
                "minimal": item.minimal,
                "smallest": item.smallest,
                "complete": item.complete,
            }
        case Front():
            return _front(item)
        case Efficiency():
            return {
                "efficient": item.efficient,
                **_solutions(item.problem, item.point, item.dominated_by),
                "weights": _by_name(item.weights),
                "weak": item.weak,
            }
        case Solution():
            variables = item.problem.variable_names
            return {
                "objective": item.objective,
                "status": item.status,
                "value": optional_text(item.value),
                "point": _sparse(variables, item.point),
                "duals": _sparse([row.name for row in item.problem.constraints], item.duals),
                "ray": _sparse(variables, item.ray),
            }
    raise unknown(item)


def _finding(problem: Problem, finding: Finding) -> Document:
    lost, gained = _witness(problem, finding.lost), _witness(problem, finding.gained)
    return {
        "name": finding.name,
        "verdict": finding.verdict,
        "reason": finding.reason,
        "method": finding.method,
        "relation": finding.relation,
        "witness": lost or gained,
        "lost": lost,
        "gained": gained,
        "combination": _by_name(finding.combination),
        "constant": optional_text(finding.constant),
    }


def _witness(problem: Problem, witness: Witness | None) -> Document | None:
    if witness is None:
        return None
    return {
        **_solutions(problem, witness.point, witness.dominated_by),
        "efficient_under": list(witness.efficient_under),
        "dominated_under": list(witness.dominated_under),
        "weights": _by_name(witness.weights),
    }


def _solutions(problem: Problem, point: Point, rival: Point | None) -> Document:
    def values(x: Point) -> dict[str, str]:
        return {objective.name: text(objective.value(x)) for objective in problem.objectives}

    return {
        "point": _sparse(problem.variable_names, point),
        "values": values(point),
        "dominated_by": _sparse(problem.variable_names, rival),
        "dominated_by_values": None if rival is None else values(rival),
    }


def _front(front: Front) -> Document:
    problem, found = front.problem, front.efficient_set
    names = problem.variable_names
    return {
        "objectives": list(problem.objective_names),
        "senses": [objective.sense for objective in problem.objectives],
        **{key: list(map(optional_texts, vectors)) for key, vectors in _generators(front).items()},
        "solutions": [_sparse(names, x) for x in front.solutions],
        "facets": [
            {
                "weights": optional_texts(f.weights),
                "normal": optional_texts(f.normal),
                "offset": text(f.offset),
            }
            for f in front.facets
        ],
        "faces": [{**_face(face), "weights": optional_texts(face.weights)} for face in front.faces],
        "ideal": optional_texts(front.ideal),
        "nadir": optional_texts(front.nadir),
        "efficient_set": found
        and {
            **{key: [_sparse(names, x) for x in xs] for key, xs in _generators(found).items()},
            "faces": list(map(_face, found.faces)),
        },
    }


def _generators(shape: Front | EfficientSet) -> dict[str, Sequence[Point]]:
    return {key: getattr(shape, key) for key in ("vertices", "points", "rays", "lines")}


def _face(face: Face | SolutionFace) -> Document:
    return {"points": list(face.points), "rays": list(face.rays)}


def _by_name(values: Mapping[str, Fraction] | None) -> dict[str, str] | None:
    return None if values is None else {name: text(value) for name, value in values.items()}


def _sparse(names: Sequence[str], vector: Point | None) -> dict[str, str] | None:
    if vector is None:
        return None
    return {name: text(value) for name, value in zip(names, vector, strict=True) if value}

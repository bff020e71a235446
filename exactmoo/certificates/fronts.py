"""A whole front as a certificate stores it, with the links between its facets."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Protocol

from exactmoo.certificates.envelope import Bound, Document, Subset, named, names
from exactmoo.lp.numbers import Sparse
from exactmoo.model.numbers import text
from exactmoo.model.problem import Problem


class ProvedFront(Protocol):
    """An upper image whose proofs are worked out only when a certificate needs them."""

    subset: Subset

    def spanning(self) -> Iterator[tuple[Sparse, bool]]:
        """Each generator's feasible point or ray, and whether it is a ray."""

    def bounds(self) -> Iterator[Bound]:
        """The proof of each facet."""

    def divisor(self, facet: int) -> int:
        """How many times the facet that links count is the one in its shortest integers."""


@dataclass(frozen=True, eq=False)
class Link:
    """Every feasible point on the facets `given` is on the facets `forced`.

    Each maps facets to factors, and `multipliers` prove the inequality `given - forced`.
    """

    given: dict[int, int]
    forced: dict[int, int]
    multipliers: Sparse


def front_document(problem: Problem, front: ProvedFront, links: Iterable[Link] = ()) -> Document:
    """An entry of a certificate's `fronts`."""
    return {
        "objectives": names(problem, front.subset),
        "generators": [
            {"ray" if is_ray else "point": named(vector, problem.variables)}
            for vector, is_ray in front.spanning()
        ],
        "facets": [bound.document(problem) for bound in front.bounds()],
        "links": [_link_document(problem, front, link) for link in links],
    }


def _link_document(problem: Problem, front: ProvedFront, link: Link) -> Document:
    given, forced = (
        [[k, text(factor * front.divisor(k))] for k, factor in side.items()]
        for side in (link.given, link.forced)
    )
    multipliers = named(link.multipliers, problem.constraints)
    return {"given": given, "forced": forced, "multipliers": multipliers}

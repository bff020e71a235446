"""The one engine behind `check`, `compare` and `reduce`: cheapest test first, all work shared."""

import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal, TypeVar

from exactmoo.certificates.lemmas import Lemma, Nesting, Separation
from exactmoo.clock import progress
from exactmoo.lp.program import Sparse
from exactmoo.pareto.benson import Benson
from exactmoo.pareto.image import centre
from exactmoo.pareto.improve import improve
from exactmoo.pareto.oracle import Oracle, Subset
from exactmoo.polyhedra.linalg import integral
from exactmoo.redundancy.branching import Brancher
from exactmoo.redundancy.complete import Decider
from exactmoo.redundancy.cone import ConeTest
from exactmoo.redundancy.parallel import Spreader
from exactmoo.redundancy.sampling import Sampler
from exactmoo.redundancy.witness import Trial, aimed, attempt, push

if TYPE_CHECKING:
    from concurrent.futures import Executor

Relation = Literal["equal", "subset", "superset", "incomparable", "undecided"]
Pair = tuple[Subset, Subset]

# While the front is built, the search gets another round each time this many facets have been
# made for each open question, and later ever more rarely. Counts, not time, steer the engine, so
# that every run is the same.
_FACETS_A_ROUND = 500
# Branching joins in after this many facets, and then takes about as much time as the front.
_HEAD_START = 2000
_FACETS_A_BOUND = 4


def _patience(objectives: int) -> int:
    """Rounds in a row without a witness before the front, whose cost soars with its dimension."""
    return 2 + objectives**2 // 100


@dataclass(eq=False)
class Question:
    """How `E(first)` and `E(second)` relate; unless `both`, only whether they are equal."""

    first: Subset
    second: Subset
    both: bool = False
    # The lemma on `E(a) ⊆ E(b)`, for each pair (a, b) settled so far.
    lemmas: dict[Pair, Lemma] = field(default_factory=dict)

    @property
    def pairs(self) -> tuple[Pair, Pair]:
        """The two inclusions."""
        return (self.first, self.second), (self.second, self.first)

    @property
    def witnesses(self) -> list[Separation]:
        """The refutations found, that of `E(first) ⊆ E(second)` first."""
        return [w for pair in self.pairs if isinstance(w := self.lemmas.get(pair), Separation)]

    def is_open(self, pair: Pair) -> bool:
        """Whether the answer still depends on this inclusion."""
        return pair not in self.lemmas and (self.both or not self.witnesses)

    @property
    def relation(self) -> Relation:
        """`E(first)` against `E(second)`."""
        if not all(pair in self.lemmas for pair in self.pairs):
            return "undecided"
        forward, backward = (not isinstance(self.lemmas[pair], Separation) for pair in self.pairs)
        if forward:
            return "equal" if backward else "subset"
        return "superset" if backward else "incomparable"


Task = tuple[Question, Pair]
Job = TypeVar("Job")


class Engine:
    """Answers questions about one model. Answers are kept in the questions as they are found."""

    def __init__(self, oracle: Oracle, weak: bool, executor: "Executor | None") -> None:
        self.oracle, self.weak = oracle, weak
        self.cone = ConeTest(oracle, weak)
        self._spread = Spreader(oracle, executor)
        self._sampler = Sampler(oracle)
        self._deciders: list[Decider] = []
        # Set once branching has outrun a front.
        self._branching = False

    @cached_property
    def _brancher(self) -> Brancher:
        return Brancher(self.oracle, self.weak, self._spread)

    def settle(self, questions: Sequence[Question]) -> None:
        """Answer every question."""
        union = tuple(sorted({i for q in questions for i in q.first + q.second}))
        for question, (a, b) in _open(questions):
            if a == b or (self.weak and set(a) <= set(b)):
                question.lemmas[a, b] = Nesting(a, b)
        if not _open(questions):
            return
        if self.oracle.is_small or not self._open_frugally(questions, union):
            # Without efficient points, saying so is the better reason, and the first trials do.
            home = self.oracle.point(self.oracle.home)
            if improve(self.oracle, home, union, self.weak).bound:
                self._try_cones(questions)
        self._search(questions, None)
        decider = next((d for d in self._deciders if set(union) <= set(d.image.subset)), None)
        fruitless, patience = 0, 1 if decider or self._branching else _patience(len(union))
        while _open(questions) and fruitless < patience:
            found = self._round(questions, union)
            fruitless = 0 if found else fruitless + 1
        if _open(questions) and not decider and not self._branching:
            decider = self._build(questions, union)
        self._decide(questions, decider)

    def _decide(self, questions: Sequence[Question], decider: Decider | None) -> None:
        """Answer what is open on the front or, without one, by branching."""
        for side in (0, 1):
            tasks = _tasks(questions, side)
            if decider and side and len(tasks) > 1 and not self.weak:
                decider.share_links([pair for _, pair in tasks])
            for question, pair in tasks:
                question.lemmas[pair] = (decider or self._brancher).decide(*pair)

    def _open_frugally(self, questions: Sequence[Question], union: Subset) -> bool:
        """The first tests where every LP counts. False if it finds no efficient point to use.

        In a large model most efficient points are witnesses for most objectives.
        """
        middle = self._sampler.centre(union)
        if middle is None:
            return False
        self._try_cones(questions, plain=True)
        tasks = [(q, (a, b)) for q, (a, b) in _tasks(questions, 0) if a == union]
        self._try(tasks, attempt, [Trial(a, b, self.weak, middle) for _, (a, b) in tasks])
        while self._aim(questions):
            pass
        self._try_cones(questions)
        return True

    def _try_cones(self, questions: Sequence[Question], *, plain: bool = False) -> None:
        for question in questions:
            if _open([question]) and not question.witnesses:
                progress("cone test")
                self.try_cone(question, plain=plain)

    def try_cone(self, question: Question, *, plain: bool = False) -> None:
        """Answer the question if the cone test can."""
        if lemma := self.cone.prove_equal(question.first, question.second, plain=plain):
            question.lemmas.update(dict.fromkeys(question.pairs, lemma))

    def _search(self, questions: Sequence[Question], seed: Sparse | None) -> bool:
        """Try each open inclusion once, from `seed` if there is one. Says if any was settled."""
        settled = False
        for side in (0, 1):
            tasks = _tasks(questions, side)
            progress(f"witness search: {len(tasks)} open")
            sets = list(dict.fromkeys(a for _, (a, _) in tasks))
            jobs = [] if seed is None else [(seed, a, self.weak) for a in sets]
            pushed = dict(zip(sets, self._spread(push, jobs), strict=False))
            trials = [Trial(a, b, self.weak, pushed.get(a)) for _, (a, b) in tasks]
            settled |= self._try(tasks, attempt, trials)
        return settled

    def _round(self, questions: Sequence[Question], union: Subset) -> bool:
        """Try an average of optima, and then a facet for each. Says if anything was settled."""
        if not _open(questions):
            return False
        return self._search(questions, self._sampler.sample(union)) | self._aim(questions)

    def _aim(self, questions: Sequence[Question]) -> bool:
        """Try each open inclusion on a facet that weighs what its second set lacks."""
        tasks = [(q, (a, b)) for q, (a, b) in _open(questions) if not set(a) <= set(b)]
        settled = False
        for first in dict.fromkeys(a for _, (a, _) in tasks):
            own = [(q, (a, b)) for q, (a, b) in tasks if a == first and q.is_open((a, b))]
            favourites = [tuple(i for i in a if i not in b) for _, (a, b) in own]
            trials = [Trial(a, b, self.weak) for _, (a, b) in own]
            aims = self._sampler.aims(first, favourites)
            settled |= self._try(own, aimed, list(zip(aims, trials, strict=True)))
        return settled

    def _try(
        self, tasks: list[Task], test: Callable[[Oracle, Job], Lemma | None], jobs: list[Job]
    ) -> bool:
        """Run a job for each task, and keep the lemmas found. Says if there was any."""
        settled = False
        for (question, pair), lemma in zip(tasks, self._spread(test, jobs), strict=True):
            if lemma:
                question.lemmas[pair] = lemma
                settled = True
                if isinstance(lemma, Separation) and not self.oracle.is_small:
                    self.cone.note(integral([*self.oracle.gains(lemma.rival), 1]))
        return settled

    def _build(self, questions: Sequence[Question], union: Subset) -> Decider | None:
        """The front, unless witnesses answer everything first or branching outruns it."""
        benson = Benson(self.oracle, union)
        searched, widest, waiting = 0, None, len(_open(questions))
        rival = self._race(_open(questions)[0][1][0], len(union))
        lead = next(rival)
        for facet in benson.steps():
            while benson.made > lead:
                if (lead := next(rival, 0)) == 0:
                    self._branching = True
                    return None
            if facet is not None and (
                widest is None or benson.breadth(facet) >= benson.breadth(widest)
            ):
                widest = facet
            if benson.made >= searched + max(_FACETS_A_ROUND * waiting, searched // 3):
                if widest is not None:
                    self._search(questions, centre(self.oracle, benson.generators_on(widest)))
                self._round(questions, union)
                searched, widest, waiting = benson.made, None, len(_open(questions))
                if not waiting:
                    return None
        self._deciders.append(Decider(benson.finish(), self.weak, self._spread))
        return self._deciders[-1]

    def _race(self, subset: Subset, objectives: int) -> Iterator[int]:
        """Grow a tree. Before each case, yield how many facets the front gets to make first."""
        yield _HEAD_START
        cases = self._brancher.cases
        # A tree is as deep as the feasible set has dimensions beyond the number of objectives.
        if cases.width - len(cases.equalities) > 2 * objectives:
            yield sys.maxsize
        for done, _ in enumerate(self._brancher.grow(subset)):
            yield _HEAD_START + done * _FACETS_A_BOUND * len(cases.sides)


def _tasks(questions: Sequence[Question], side: int) -> list[Task]:
    """The open inclusions in one direction."""
    return [(q, q.pairs[side]) for q in questions if q.is_open(q.pairs[side])]


def _open(questions: Sequence[Question]) -> list[Task]:
    return _tasks(questions, 0) + _tasks(questions, 1)

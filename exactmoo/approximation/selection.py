"""Few objectives with a small regret: the work of `reduce` for a tolerance or a size.

Sets grow one objective at a time, with exchanges at each size. Estimates choose the sets, and
brackets prove their bounds. Regret is not monotone, so a set is smallest or best only if each
rival has a lower bound of its own. Allowances count LPs, so that a run always ends the same way.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations
from math import comb
from numbers import Integral
from typing import Any

from exactmoo.approximation.arguments import share
from exactmoo.approximation.bracket import Bracket, Goal, allowance
from exactmoo.approximation.combination import Fitter
from exactmoo.approximation.results import Selection, brief
from exactmoo.approximation.rounding import exceeds, order
from exactmoo.approximation.shortlist import Shortlist
from exactmoo.approximation.study import Claim, Study, claim_of, require_efficient
from exactmoo.certificates.envelope import Subset, names
from exactmoo.certificates.regret import selection_claim
from exactmoo.clock import progress
from exactmoo.errors import ModelError
from exactmoo.model.numbers import quoted
from exactmoo.model.parts import ONE
from exactmoo.model.problem import Problem, objective_indices

# How closely the bounds on the path are narrowed, allowance permitting.
_GAP = Fraction(1, 100)
# The sets of one size whose bounds are proved, at most.
_FINALISTS = 3


def select(
    problem: Problem,
    tolerance: Any,
    size: Any,
    *,
    keep: str | Iterable[str],
    units: Any,
    exhaustive: bool,
    time_limit: float | None,
    warm_start: str | None,
) -> Selection:
    """Search for a set within `tolerance`, or else of `size`; if `exhaustive`, at any cost."""
    study = Study(problem, units)
    protected = objective_indices(problem, keep)
    if tolerance is not None and size is not None:
        raise ModelError("give a tolerance or a size, not both")
    if size is None:
        search = _Search(study, protected, share(tolerance, "tolerance"), None, exhaustive)
    else:
        search = _Search(study, protected, None, _size(size, study, protected), exhaustive)
    return study.perform(search.work, search.result, time_limit, warm_start)


def _size(size: Any, study: Study, protected: Subset) -> int:
    count = len(study.everything)
    if isinstance(size, bool) or not isinstance(size, Integral) or not 1 <= int(size) <= count:
        raise ModelError(f"size: expected a whole number from 1 to {count}, not {quoted(size)}")
    if int(size) < len(protected):
        raise ModelError(f"size: {size} is fewer than the {len(protected)} objectives to keep")
    return int(size)


class _Search:
    """`path` has the best set of each size so far. `kept` is the answer, if there is one yet."""

    shortlist: Shortlist
    allowance: int

    def __init__(
        self,
        study: Study,
        protected: Subset,
        tolerance: Fraction | None,
        size: int | None,
        exhaustive: bool,
    ) -> None:
        self.study, self.protected, self.exhaustive = study, protected, exhaustive
        self.tolerance, self.size = tolerance, size
        self.least = max(1, len(protected))
        self.path: dict[int, Bracket] = {}
        self.kept: Bracket | None = None
        # The set proved smallest or best, and the sets that it was proved against.
        self.proved: tuple[Bracket, list[Bracket]] | None = None

    def work(self, fitter: Fitter) -> None:
        require_efficient(fitter.units)
        self.shortlist, self.allowance = Shortlist(fitter), allowance(fitter.space)
        if self.tolerance is not None:
            self.within(self.tolerance)
        elif self.size is not None:
            self.of_size(self.size)

    @property
    def spent(self) -> int:
        return self.shortlist.fitter.space.spent

    def narrow(self, bracket: Bracket, goal: Goal, budget: int | None) -> None:
        """Work towards a goal, for `budget` LPs if that is not None."""
        start = self.spent
        while bracket.step(goal):
            progress(f"reduce: {len(bracket.subset)} objectives, regret to {brief(bracket.upper)}")
            if budget is not None and self.spent - start > budget * _promise(bracket, goal):
                bracket.status = "effort"
                break
        self.shortlist.learn(bracket)

    def within(self, tolerance: Fraction) -> None:
        kept = self.drop_combinations(tolerance)
        goal = Goal(tolerance=tolerance, patience=self.allowance // 2)
        for size in range(self.least, len(kept.subset)):
            for bracket in self.finalists(size):
                self.measure(bracket, self.allowance)
                unsettled = goal.verdict(bracket.lower, bracket.upper) is None
                if unsettled and not exceeds(self.shortlist.review(bracket), tolerance):
                    bracket.combine(tolerance)
                    self.narrow(bracket, goal, self.allowance)
                if not exceeds(bracket.upper, tolerance):
                    self.kept = bracket
                    break
            if self.kept is not kept:
                break
        self.prove_smallest(tolerance)
        assert self.kept is not None
        if self.kept.status != "stalled":
            self.measure(self.kept, self.allowance)

    def drop_combinations(self, tolerance: Fraction) -> Bracket:
        """Drop, from the last, what is nearly a combination of the rest. It takes no hull."""
        fitter = self.shortlist.fitter
        kept = self.shortlist.bracket(self.study.everything)
        kept.combine(tolerance)
        self.kept = kept
        for i in reversed(kept.subset):
            rest = tuple(k for k in kept.subset if k != i)
            if rest and i not in self.protected and fitter.fit(i, rest, tolerance) is not None:
                bracket = self.shortlist.bracket(rest)
                bracket.combine(tolerance)
                if not exceeds(bracket.upper, tolerance):
                    self.kept = kept = bracket
        return kept

    def of_size(self, size: int) -> None:
        for step in range(self.least, size + 1):
            for bracket in self.finalists(step):
                self.measure(bracket, self.allowance)
        self.kept = self.path[size]
        self.measure(self.kept, 16 * self.allowance)
        self.prove_best(self.kept)

    def measure(self, bracket: Bracket, budget: int) -> None:
        """Narrow a set's bounds, and put it on the path if it is the best of its size."""
        size = len(bracket.subset)
        self.path.setdefault(size, bracket)
        bracket.combine(_GAP)
        self.narrow(bracket, Goal(_GAP, patience=budget // 2), budget)
        self.path[size] = min(self.path[size], bracket, key=lambda each: order(each.upper))

    def sets(self, size: int) -> Iterator[Subset]:
        """Every set of a size that holds the protected objectives."""
        free = [i for i in self.study.everything if i not in self.protected]
        for more in combinations(free, size - len(self.protected)):
            yield tuple(sorted((*self.protected, *more)))

    def count(self, size: int) -> int:
        fixed = len(self.protected)
        return comb(len(self.study.everything) - fixed, size - fixed)

    def finalists(self, size: int) -> Iterator[Bracket]:
        """Promising sets of a size, for as long as one may beat those before it."""
        everything, shortlist = self.study.everything, self.shortlist
        if size == self.least or 16 * self.count(size) <= self.allowance:
            candidates = set(self.sets(size))
        else:
            smaller = self.path[size - 1].subset
            candidates = {tuple(sorted((*smaller, i))) for i in everything if i not in smaller}
        seen: set[Subset] = set()
        end = self.spent + 4 * self.allowance
        for _ in range(_FINALISTS):
            limit = shortlist.review(self.path[size]) if size in self.path else None
            chosen = shortlist.best(candidates - seen, limit)
            while chosen is not None and self.spent < end:
                candidates.update(self.exchanges(chosen))
                better = shortlist.best(candidates - seen, limit)
                if better == chosen:
                    break
                chosen = better
            if chosen is None:
                return
            seen.add(chosen)
            yield shortlist.bracket(chosen)

    def exchanges(self, subset: Subset) -> Iterator[Subset]:
        """The sets that differ from one in a single objective."""
        for out in set(subset) - set(self.protected):
            for new in set(self.study.everything) - set(subset):
                yield tuple(sorted({*subset, new} - {out}))

    def settle(self, subset: Subset, tolerance: Fraction, end: int | None) -> Bracket:
        """Try to put a set's regret on one side of a tolerance, before `end` LPs are spent."""
        bracket = self.shortlist.bracket(subset)
        budget = None if end is None else min(self.allowance, max(0, end - self.spent))
        goal = Goal(tolerance=tolerance, patience=budget)
        if goal.verdict(bracket.lower, bracket.upper) is None:
            if probe := self.shortlist.hardest(subset, tolerance):
                bracket.bound_below(probe, goal)
            if not exceeds(bracket.lower, tolerance):
                bracket.combine(tolerance)
        self.narrow(bracket, goal, budget)
        return bracket

    def deadline(self, rivals: int) -> int | None:
        """When a proof against so many rivals is given up: at once if it has no chance."""
        if self.exhaustive:
            return None
        budget = 8 * self.allowance
        return self.spent + budget if 8 * rivals <= budget else 0

    def prove_smallest(self, tolerance: Fraction) -> None:
        """Put each smaller set over the tolerance, or else adopt it."""
        assert self.kept is not None
        sizes = range(self.least, len(self.kept.subset))
        end = self.deadline(sum(map(self.count, sizes)))
        rivals: list[Bracket] = []
        for size in sizes:
            for subset in self.sets(size):
                if end is not None and self.spent >= end:
                    return
                progress(f"reduce: {len(rivals)} smaller sets ruled out")
                rival = self.settle(subset, tolerance, end)
                if not exceeds(rival.upper, tolerance):
                    self.kept = rival
                    self.proved = rival, [each for each in rivals if len(each.subset) < size]
                    return
                if not exceeds(rival.lower, tolerance):
                    return
                rivals.append(rival)
        self.proved = self.kept, rivals

    def prove_best(self, kept: Bracket) -> None:
        """Find the set's exact regret and put every other at or over it, or else adopt that."""
        size = len(kept.subset)
        end = self.deadline(self.count(size))
        rivals: list[Bracket] = []
        if end == 0 or not self.make_exact(kept):
            return
        for subset in self.sets(size):
            if kept.upper == 0:
                break
            if end is not None and self.spent >= end:
                return
            progress(f"reduce: {len(rivals)} other sets ruled out")
            rival = self.shortlist.bracket(subset)
            if kept.upper is not None and rival is not kept:
                self.settle(subset, kept.upper, end)
            if exceeds(kept.upper, rival.lower):
                exact = self.make_exact(rival)
                if exceeds(kept.upper, rival.upper):
                    self.kept = kept = rival
                if not exact:
                    return
            rivals.append(rival)
        self.proved = kept, [rival for rival in rivals if rival is not kept]

    def make_exact(self, bracket: Bracket) -> bool:
        budget = None if self.exhaustive else self.allowance
        self.narrow(bracket, Goal(patience=budget), budget)
        return bracket.lower == bracket.upper

    def result(self) -> Selection:
        study, tolerance = self.study, self.tolerance
        kept = self.kept or min(self.path.values(), key=lambda b: order(b.upper), default=None)
        subset = study.everything if kept is None else kept.subset
        goals = [Goal(_GAP), Goal(tolerance=tolerance)]
        steps: list[Bracket] = []
        for size, bracket in sorted(self.path.items()):
            if size < len(subset) and not (steps and exceeds(bracket.upper, steps[-1].upper)):
                steps.append(bracket)
        pairs = [study.regret(bracket.subset, bracket, *goals) for bracket in steps]
        pairs.append(study.regret(subset, kept, *goals))
        regret = pairs[-1][0]
        claims: list[Claim] = [claim for _, own in pairs for claim in own]
        proved = self.proved is not None and self.proved[0] is kept
        smallest = proved and tolerance is not None
        best = (proved and tolerance is None) or regret.upper == 0
        if self.proved and proved:
            claims += [partial(claim_of, rival, rival.lower, None) for rival in self.proved[1]]
        if kept is not None:
            facts = study.problem, subset, self.protected, kept.units.own, tolerance
            claims.append(partial(selection_claim, *facts, smallest=smallest, best=best))
        return Selection(
            study.writer(claims),
            *study.measured(),
            *study.split(subset),
            tuple(names(study.problem, self.protected)),
            tolerance,
            self.size,
            regret,
            tuple(found for found, _ in pairs),
            smallest,
            best,
            study.complete,
        )


def _promise(bracket: Bracket, goal: Goal) -> Fraction:
    """By what factor a budget stretches: the nearer a tolerance is, the more it is worth."""
    if goal.tolerance is None or not bracket.upper:
        return ONE
    return max(ONE, (10 * goal.tolerance / bracket.upper) ** 3)

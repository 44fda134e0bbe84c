"""The state that the engines share: the best design, and the best bound."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pcdp_sat.arrays import Ints
from pcdp_sat.clock import Deadline
from pcdp_sat.designs.answer import Answer, Bound, judge
from pcdp_sat.designs.blocks import split_blocks
from pcdp_sat.designs.constraints import Constraints
from pcdp_sat.designs.derivation import SPLITTING, Derivation, pcdp_name
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.symmetry import Symmetry
from pcdp_sat.errors import InvalidDesignError
from pcdp_sat.search.crew import Crew
from pcdp_sat.verifier.packing import check_symmetry


@dataclass
class Contest:
    constraints: Constraints
    bound: Bound
    deadline: Deadline
    crew: Crew
    wanted: int | None = None
    """An index that is good enough. Without one, only the bound is."""
    symmetry: Symmetry | None = None
    seed: int = 0
    report: Callable[[Answer], None] | None = None
    design: Design | None = None
    derivation: Derivation | None = None

    @property
    def goal(self) -> int:
        return max(self.bound.value, min(self.wanted or 0, self.constraints.n))

    @property
    def settled(self) -> bool:
        reached = self.design is not None and self.design.index <= self.goal
        return reached or self.bound.value > self.acceptable

    @property
    def acceptable(self) -> int:
        n = self.constraints.n
        return n if self.wanted is None else min(n, self.wanted)

    def is_over(self) -> bool:
        return self.settled or self.deadline.passed

    def targets(self) -> list[int]:
        """The indices to try for: the goal and, as a fallback, the next step down to it."""
        step = self.design.index - 1 if self.design else min(2 * self.goal + 2, self.acceptable)
        return [self.goal, step] if step > self.goal and self.wanted is None else [self.goal]

    def offer(self, proposal: Ints | Design, how: str | Derivation) -> None:
        """Keep a proposal if the verifier finds that it is the best so far, and allowed.

        One with too few blocks has them split.
        """
        given = proposal.array if isinstance(proposal, Design) else proposal
        sequence = self._labelled(split_blocks(given, self.constraints.m))
        if not self._allows(sequence):
            return
        is_unchanged = np.array_equal(sequence, given)
        design = proposal if isinstance(proposal, Design) and is_unchanged else Design(sequence)
        if design.n != self.constraints.n or design.m != self.constraints.m:
            raise AssertionError(f"{design} is not what was asked for: {how}")
        if self.design and self.design.index <= design.index:
            return
        name = pcdp_name(design.n, design.m, design.index)
        if isinstance(how, str):
            how = Derivation(name, how)
        elif isinstance(proposal, Design) and proposal.m < design.m:
            how = Derivation(name, SPLITTING, (how,))
        self.design, self.derivation = design, how
        self._report()

    def raise_bound(self, bound: Bound) -> None:
        if bound.value > self.bound.value:
            self.bound = bound
            self._report()

    def report_to(self, report: Callable[[Answer], None] | None) -> None:
        """Tell it the state now, and after each improvement."""
        self.report = report
        self._report()

    def answer(self) -> Answer:
        constraints, interrupted = self.constraints, self.deadline.interrupted
        status = judge(self.design, self.bound, self.acceptable)
        shown = self.design is not None and (self.design.index <= self.acceptable or interrupted)
        design, derivation = (self.design, self.derivation) if shown else (None, None)
        n, m = constraints.n, constraints.m
        return Answer(n, m, status, self.bound, design, derivation, constraints, interrupted)

    def _allows(self, sequence: Ints) -> bool:
        try:
            self.constraints.check(sequence)
            if given := self.symmetry:
                images = given.permutation(self.constraints.n, self.constraints.m)
                check_symmetry(sequence, given.a, given.b, images)
        except InvalidDesignError:
            return False
        return True

    def _labelled(self, sequence: Ints) -> Ints:
        """Number the blocks so that their sizes come in the order asked for, if they can."""
        sizes = self.constraints.sizes
        if sizes is None or tuple(actual := np.bincount(sequence)) == sizes:
            return sequence
        symbols = np.empty(len(sizes), np.int64)
        symbols[np.argsort(actual, kind="stable")] = np.argsort(sizes, kind="stable")
        return symbols[sequence]

    def _report(self) -> None:
        if self.report:
            self.report(self.answer())

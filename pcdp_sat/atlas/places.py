"""The place of a cell in a grid, and the designs that it can take over from other cells."""

from dataclasses import dataclass
from typing import Any, Self

from pcdp_sat.designs.answer import Answer, Bound, CellAnswer, SetAnswer, judge
from pcdp_sat.designs.blocks import split_blocks
from pcdp_sat.designs.derivation import Derivation, pcdp_name, set_name
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.shipped.known import best_bound
from pcdp_sat.support.arrays import Ints


@dataclass(frozen=True, order=True)
class Place:
    """`count` sequences of length n on m channels. One sequence is a `Design`, and no set."""

    n: int
    m: int
    count: int = 1

    @classmethod
    def of(cls, answer: CellAnswer) -> Self:
        return cls(answer.n, answer.m, answer.count)

    def __str__(self) -> str:
        return f"({self.n}, {self.m}, {self.count})" if self.is_set else f"({self.n}, {self.m})"

    @property
    def is_set(self) -> bool:
        return self.count > 1

    @property
    def request(self) -> Request:
        return Request.of(self.n, self.m, count=self.count if self.is_set else None)

    @property
    def counted_bound(self) -> Bound:
        return best_bound(self.request, use_atlas=False)

    def design(self, table: Any) -> Design | SequenceSet:
        """Verified, and of this size."""
        design = SequenceSet(table) if self.is_set else Design(table)
        if (design.n, design.m, design.array.size) != (self.n, self.m, self.n * self.count):
            raise ValueError(f"it holds a {design}")
        return design

    def answer(
        self, design: Any, derivation: Derivation | None, bound: Bound | None = None
    ) -> CellAnswer:
        counted = self.counted_bound
        bound = bound if bound and bound.value >= counted.value else counted
        status = judge(design.index if design else None, bound, self.n)
        if self.is_set:
            return SetAnswer(self.n, self.m, status, bound, design, derivation, self.request)
        return Answer(self.n, self.m, status, bound, design, derivation)

    def take_over(self, parent: CellAnswer) -> CellAnswer:
        """From a cell with no more channels and no fewer sequences. The index cannot rise."""
        assert parent.design
        assert parent.derivation
        rows: Ints = parent.design.array.reshape(-1, self.n)[: self.count]
        table = split_blocks(rows, self.m)
        design = self.design(table if self.is_set else table[0])
        name = set_name(self.n, self.m, self.count, design.index)
        name = name if self.is_set else pcdp_name(self.n, self.m, design.index)
        steps = ["dropping sequences"] if self.count < parent.count else []
        is_split = len(set(rows.flat)) < self.m
        if is_split:
            steps.append("splitting blocks")
        rule = " and ".join(steps)
        # The same step twice is told once, or a long row of cells would nest without end.
        is_repeated = parent.derivation.rule == rule
        origin = parent.derivation.ingredients if is_repeated else (parent.derivation,)
        return self.answer(design, Derivation(name, rule, origin, splits_blocks=is_split))

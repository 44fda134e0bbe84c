"""What a family of sets can supply, and the promise that is made of it for one request."""

from collections.abc import Callable
from dataclasses import dataclass

from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.blocks import split_blocks
from pcdp_sat.designs.derivation import Derivation, set_name
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.support.arrays import Ints


@dataclass(frozen=True)
class Offer:
    """Up to `count` sequences, on at most m symbols, of at most this index."""

    n: int
    m: int
    count: int
    index: int
    rule: str
    rows: Callable[[int], Ints]
    """The first so many sequences. A family can be far too large to build whole."""
    uses_in_one: int
    """No symbol is used more often by one sequence,"""
    uses_in_all: int
    """nor by all of them."""
    origins: tuple[Derivation, ...] = ()

    @property
    def derivation(self) -> Derivation:
        return Derivation(set_name(self.n, self.m, self.count, self.index), self.rule, self.origins)

    def plan(self, m: int, count: int) -> "SetPlan":
        """Dropping sequences and splitting symbols never raise the index."""

        def build() -> SequenceSet:
            return SequenceSet(split_blocks(self.rows(count).ravel(), m).reshape(count, -1))

        changes = []
        if count < self.count:
            changes.append("dropping sequences")
        if m > self.m:
            changes.append("splitting symbols")
        step = self.derivation
        if changes:
            name = set_name(self.n, m, count, self.index)
            step = Derivation(name, " and ".join(changes), (step,), splits_blocks=m > self.m)
        return SetPlan(self.n, m, count, self.index, Recipe.of(step, build))


@dataclass(frozen=True)
class SetPlan:
    n: int
    m: int
    count: int
    index: int
    recipe: Recipe[SequenceSet]

    @property
    def derivation(self) -> Derivation:
        return self.recipe.derivation

    def build(self) -> SequenceSet:
        return self.recipe.build()

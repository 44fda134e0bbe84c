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

        steps = ["dropping sequences"] * (count < self.count) + ["splitting symbols"] * (m > self.m)
        rule, origins = (
            (" and ".join(steps), (self.derivation,)) if steps else (self.rule, self.origins)
        )
        recipe = Recipe(set_name(self.n, m, count, self.index), rule, build, (), origins)
        return SetPlan(self.n, m, count, self.index, recipe)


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

"""What a family of sets can supply, and the promise that is made of it for one request."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from pcdp_sat.constructions.recipe import Plan, Recipe
from pcdp_sat.designs.blocks import split_blocks
from pcdp_sat.designs.derivation import Derivation, pcdp_name, set_name
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.sequence_set import SequenceSet, refuse_if_too_large
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import whole_number


@dataclass(frozen=True, slots=True)
class Need:
    """At least `count` sequences of length n, on at most m symbols, of at most this index."""

    n: int
    m: int
    count: int
    index: int

    def is_met_by(self, m: int, count: int, index: int) -> bool:
        return m <= self.m and count >= self.count and index <= self.index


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
    bases: "tuple[Offer | Plan, ...]" = ()
    is_even: bool = False
    """Do the hits at any one shift lie n / index slots apart, or a multiple of that?"""

    @property
    def derivation(self) -> Derivation:
        name = set_name(self.n, self.m, self.count, self.index)
        return Derivation(name, self.rule, tuple(base.derivation for base in self.bases))

    def build(self, count: int | None = None) -> SequenceSet:
        """So many of the sequences, or all, on as many of the symbols as they have slots for."""
        count = self.count if count is None else whole_number("the count", count, 1, self.count)
        refuse_if_too_large(self.n, count)
        return self.plan(min(self.m, self.n * count), count).build()

    def plan(self, m: int, count: int) -> "SetPlan":
        """Dropping sequences and splitting symbols never raise the index."""

        def rows() -> Ints:
            return split_blocks(self.rows(count), m)

        changes = []
        if count < self.count:
            changes.append("dropping sequences")
        if m > self.m:
            changes.append("splitting symbols")
        step = self.derivation
        if changes:
            name = set_name(self.n, m, count, self.index)
            step = Derivation(name, " and ".join(changes), (step,), splits_blocks=m > self.m)
        return SetPlan(
            self.n, m, count, self.index, Recipe.of(step, lambda: SequenceSet(rows())), rows
        )

    def single_plan(self) -> Plan:
        """The first sequence, as a design."""

        def build() -> Design:
            return Design(split_blocks(self.rows(1)[0], self.m))

        step = replace(self.derivation, result=pcdp_name(self.n, self.m, self.index))
        return Plan(self.n, self.m, self.index, self.uses_in_one, Recipe.of(step, build))


@dataclass(frozen=True)
class SetPlan:
    n: int
    m: int
    count: int
    index: int
    recipe: Recipe[SequenceSet]
    rows: Callable[[], Ints]
    """What `build` gives to the verifier."""

    @property
    def derivation(self) -> Derivation:
        return self.recipe.derivation

    def build(self) -> SequenceSet:
        return self.recipe.build()

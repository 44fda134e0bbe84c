"""A request that keeps a table's traits, as far as the options allow."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from pcdp_sat.bounds.contradictions import find_contradiction
from pcdp_sat.designs.channels import Number
from pcdp_sat.designs.constraints import Pins
from pcdp_sat.designs.hop_table import HopTable
from pcdp_sat.designs.measure import Measure
from pcdp_sat.designs.options import constraints_in
from pcdp_sat.designs.request import Request
from pcdp_sat.improving.traits import Place, Trait
from pcdp_sat.support.arrays import Ints


@dataclass(frozen=True)
class Keeping:
    given: HopTable
    request: Request
    index: int | None
    may_reorder: bool
    """Can the search start from the table given? Only then can each sequence keep its own."""
    held: dict[Place, Number] = field(default_factory=dict)
    """Those that no pin can hold, since the sequences differ there."""
    kept: tuple[Trait, ...] = ()

    @property
    def is_reordering(self) -> bool:
        return bool(self.held) or self.request.only_reorders

    def is_overruled(self, trait: Trait) -> bool:
        """Has the user asked for something of the same kind?"""
        if Measure.of(trait.options, self.request.n):
            return bool(self.request.measure)
        return any(c.keyword in trait.options for c in self.request.constraints)

    def with_traits(self, traits: Sequence[Trait]) -> Self:
        """Each in turn, unless it goes against the options or an earlier one."""
        keeping = self
        for trait in traits:
            if not self.is_overruled(trait):
                keeping = keeping.with_trait(trait) or keeping
        return keeping

    def with_trait(self, trait: Trait) -> Self | None:
        request, n = self.request, self.request.n
        if not set(trait.held.values()).issubset(request.channels):
            return None
        pins = {slot: request.channels[symbol] for slot, symbol in request.pins}
        held = dict(self.held)
        for (row, slot), channel in trait.held.items():
            if pins.get(slot, channel) != channel:
                return None
            if slot in pins:
                continue
            if all(trait.held.get((i, slot)) == channel for i in range(request.count)):
                pins[slot] = channel
            else:
                held[row, slot] = channel
        options = {**trait.options, Pins.keyword: pins}
        request = replace(
            request.with_constraints(*constraints_in(options, n, request.channels)),
            measure=request.measure or Measure.of(options, n),
            against=request.against or trait.against,
            only_reorders=request.only_reorders or trait.is_uses,
        )
        index = trait.index if self.index is None else self.index
        new = replace(self, request=request, index=index, held=held, kept=(*self.kept, trait))
        if find_contradiction(request) or (new.is_reordering and not new._can_reorder()):
            return None
        return new

    def _can_reorder(self) -> bool:
        rows = self.given.rows
        return self.may_reorder and all(map(self.request.allows, rows))

    def is_held(self) -> Ints:
        is_held = np.zeros(self.given.rows.shape, bool)
        for place in self.held:
            is_held[place] = True
        return is_held


def remarks_on(
    traits: Sequence[Trait], asked: Keeping, final: Keeping, new: HopTable | None
) -> Iterator[str]:
    """`asked` has just the user's options, and `final` what was searched for."""
    if kept := [trait.name for trait in final.kept]:
        yield f"kept: {'; '.join(kept)}"
    if new is None or new.has_same_hops(asked.given):
        return
    for trait in traits:
        if trait in final.kept or asked.is_overruled(trait) or trait.is_kept(asked.given, new):
            continue
        if not final.with_trait(trait):
            yield f"lost: {trait.name}, which cannot be kept under these options"
        elif trait.flags:
            yield f"lost: {trait.name}. {trait.flags} keeps that, and so does --keep"
        else:
            yield f"lost: {trait.name}. --keep keeps that"

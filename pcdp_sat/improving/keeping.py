"""A request that keeps a table's traits, as far as the options allow."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from pcdp_sat.bounds.contradictions import find_contradiction
from pcdp_sat.designs.constraints import Pins
from pcdp_sat.designs.hop_table import HopTable
from pcdp_sat.designs.measure import Measure
from pcdp_sat.designs.options import constraints_in
from pcdp_sat.designs.request import Request
from pcdp_sat.engines import scopes
from pcdp_sat.engines.first_table.engine import quick_table
from pcdp_sat.improving.traits import RowAndSlot, Trait
from pcdp_sat.support.arrays import Ints


@dataclass(frozen=True)
class Keeping:
    given: HopTable
    request: Request
    index: int | None
    is_start: bool
    """Is the table given the first design, if it meets the request?"""
    is_search: bool
    held: frozenset[RowAndSlot] = frozenset()
    """Those that no pin can hold, since the sequences differ there."""
    kept: tuple[Trait, ...] = ()

    @property
    def is_reordering(self) -> bool:
        return bool(self.held) or self.request.only_reorders

    def is_overruled(self, trait: Trait) -> bool:
        """Is something of the same kind asked for already?"""
        request = self.request
        return bool(
            (Measure.of(trait.options, request.n) and request.measure)
            or (trait.against and request.against)
            or (trait.index is not None and self.index is not None)
            or any(constraint.keyword in trait.options for constraint in request.constraints)
        )

    def with_traits(self, traits: Sequence[Trait]) -> Self:
        """Each in turn, unless it goes against the options or an earlier one."""
        keeping = self
        for trait in traits:
            keeping = keeping.with_trait(trait) or keeping
        return keeping

    def with_trait(self, trait: Trait) -> Self | None:
        """None unless some table is known to have it, and to meet all the rest."""
        request, n = self.request, self.request.n
        if self.is_overruled(trait) or not trait.can_be_asked:
            return None
        if not set(trait.held.values()).issubset(request.channels):
            return None
        pins = {slot: request.channels[symbol] for slot, symbol in request.pins}
        held = set(self.held)
        for (row, slot), channel in trait.held.items():
            if pins.get(slot, channel) != channel:
                return None
            if slot in pins:
                continue
            if all(trait.held.get((i, slot)) == channel for i in range(request.count)):
                pins[slot] = channel
            else:
                held.add((row, slot))
        options = {**trait.options, Pins.keyword: pins}
        request = replace(
            request.with_constraints(*constraints_in(options, n, request.channels)),
            measure=request.measure or Measure.of(options, n),
            against=request.against or trait.against,
            only_reorders=request.only_reorders or trait.is_uses,
        )
        index = trait.index if self.index is None else self.index
        new = replace(
            self, request=request, index=index, held=frozenset(held), kept=(*self.kept, trait)
        )
        if new.is_reordering or trait.index is not None:  # only the table given shows these
            is_served = self.is_search or not new.is_reordering
            return new if self.is_start and new._is_met_by_given() and is_served else None
        is_no_harder = request.constraints == self.request.constraints
        return new if is_no_harder or new._is_met_by_given() or new._is_met_by_another() else None

    def _is_met_by_given(self) -> bool:
        has_channels = self.given.has_channels(self.request.channels)
        return has_channels and all(map(self.request.allows, self.given.rows))

    def _is_met_by_another(self) -> bool:
        if find_contradiction(self.request) or not scopes.FIRST_TABLE.covers(self.request):
            return False
        return self.request.allows(quick_table(self.request, 0))

    def is_held(self) -> Ints:
        is_held = np.zeros(self.given.rows.shape, bool)
        for place in self.held:
            is_held[place] = True
        return is_held

    def has_lost(self, trait: Trait, new: HopTable) -> bool:
        if trait.is_had_by:
            return not trait.is_had_by(new)
        if trait.against:
            return trait.against != self.request.against
        return Measure.of(trait.options, self.request.n) != self.request.measure

    def remarks(self, traits: Sequence[Trait], new: HopTable | None) -> Iterator[str]:
        if self.kept:
            advice = "" if new else ". --no-keep asks for less"
            yield f"kept: {'; '.join(trait.name for trait in self.kept)}{advice}"
        if new is None or new.has_same_hops(self.given):
            return
        for trait in traits:
            if not self.has_lost(trait, new):
                continue
            if self.is_overruled(trait):
                yield f"lost: {trait.name}, for another option of that kind"
            elif not self.with_trait(trait):
                yield f"lost: {trait.name}. No way was found to keep that with these options"
            elif trait.flags:
                yield f"lost: {trait.name}. {trait.flags} keeps that, and so does --keep"
            else:
                yield f"lost: {trait.name}. --keep keeps that"

"""What a table has, besides its index, that a radio may rely on."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pcdp_sat.designs.channels import Channels, Number
from pcdp_sat.designs.constraints import Balanced, MinGap, Pins, Rounds, Sizes, pinned_channels
from pcdp_sat.designs.hop_table import HopTable
from pcdp_sat.designs.measure import recorded_measure
from pcdp_sat.designs.options import Options, constraints_in, recorded_options
from pcdp_sat.designs.request import FixedSequences, Request
from pcdp_sat.improving.intervals import regular_slots
from pcdp_sat.problems.sets import fixed_sequences
from pcdp_sat.support.errors import InputError
from pcdp_sat.writing.text import joined

Place = tuple[int, int]
"""A sequence, and a slot in it."""


@dataclass(frozen=True)
class Trait:
    name: str
    flags: str = ""
    """What keeps just this on the command line, if anything does."""
    options: Options = field(default_factory=dict)
    held: Mapping[Place, Number] = field(default_factory=dict)
    """The channel that each of these places must go on having."""
    is_uses: bool = False
    """Is it the uses of each channel, in a set whose sequences differ in those?"""
    against: FixedSequences = ()
    index: int | None = None
    is_aim: bool = False
    """Is it what the table was made for? A table that was made for anything else has lost that."""

    def is_kept(self, old: HopTable, new: HopTable) -> bool:
        if self.is_uses:
            return np.array_equal(np.sort(old.rows_among(new.channels)), np.sort(new.rows))
        held = (new.channels[new.rows[place]] == channel for place, channel in self.held.items())
        return not self.is_aim and all(held) and _meets(new, self.options)


def _meets(table: HopTable, options: Options) -> bool:
    n = table.design.n
    try:
        request = Request(n, table.channels, constraints_in(options, n, table.channels))
    except InputError:  # it speaks of other channels
        return False
    return all(map(request.allows, table.rows))


def traits_of(table: HopTable, channels: Channels, claims: Mapping[str, Any]) -> list[Trait]:
    """`channels` are those of the new table, and `claims` what the old one's file records."""
    is_own = "format_version" in claims
    recorded = recorded_options(claims.get("constraints") or {}) if is_own else {}
    traits = [*_aims(table, claims if is_own else {}), *_gap(table), *_fixed(table, recorded)]
    if (table.design.n > len(table.channels) or Rounds.keyword in recorded) and _meets(
        table, {Rounds.keyword: True}
    ):
        traits.append(Trait("its rounds", "--rounds", {Rounds.keyword: True}))
    traits += _uses(table, table.has_channels(channels), Balanced.keyword in recorded)
    # Any other constraint is known only from the record.
    inferred = {"channels", *(kind.keyword for kind in (MinGap, Pins, Rounds, Balanced, Sizes))}
    for keyword in sorted(recorded.keys() - inferred):
        traits.append(Trait(f"its {keyword}", "", {keyword: recorded[keyword]}))
    return traits


def _aims(table: HopTable, claims: Mapping[str, Any]) -> Iterator[Trait]:
    n = table.design.n
    if measure := recorded_measure(claims, n):
        flags = " ".join(f"--{keyword} {value}" for keyword, value in measure.given().items())
        limit = claims.get("wanted_index")
        if limit is not None:
            flags += f" --index {limit}"
        name = f"that it was made for {measure}"
        yield Trait(name, flags, measure.to_json(), index=limit, is_aim=True)
    if table.is_set and (against := fixed_sequences(claims.get("against") or (), n)):
        name = f"its distance from {len(against)} fixed sequences"
        yield Trait(name, against=against, is_aim=True)


def _gap(table: HopTable) -> Iterator[Trait]:
    if gap := table.min_gap:
        shown = joined([gap])
        yield Trait(f"its minimum gap of {shown}", f"--min-gap {shown}", {MinGap.keyword: gap})


def _fixed(table: HopTable, recorded: Options) -> Iterator[Trait]:
    count = len(table.rows)
    regular = [regular_slots(row) for row in table.rows]
    shared = {
        s: slots for s, slots in regular[0].items() if all(r.get(s) == slots for r in regular)
    }
    pins = pinned_channels(recorded.get(Pins.keyword))
    for symbol, slots in shared.items():
        channel = table.channels[symbol]
        shown = joined([channel])
        yield Trait(
            f"channel {shown} in every {slots.step} slots",
            f"--pin {slots.start}::{slots.step}={shown}",
            held={(i, slot): channel for i in range(count) for slot in slots},
        )
        pins = {slot: pinned for slot, pinned in pins.items() if slot not in slots}
    own = [{s: slots for s, slots in found.items() if s not in shared} for found in regular]
    if count > 1 and all(own):  # in just a few of many sequences, it would be chance
        held = {
            (i, slot): table.channels[symbol]
            for i, found in enumerate(own)
            for symbol, slots in found.items()
            for slot in slots
        }
        yield Trait("the channel that each sequence has at fixed intervals", held=held)
    for channel in sorted(set(pins.values())):
        listed = [slot for slot in pins if pins[slot] == channel]
        if _meets(table, {Pins.keyword: dict.fromkeys(listed, channel)}):
            yield Trait(
                f"the pins of channel {joined([channel])}",
                f"--pin {joined(listed, ',')}={joined([channel])}",
                held={(i, slot): channel for i in range(count) for slot in listed},
            )


def _uses(table: HopTable, has_same_channels: bool, is_recorded: bool) -> Iterator[Trait]:
    """On other channels, all that can be kept is their equal use."""
    uses, in_order = np.bincount(table.rows[0], minlength=len(table.channels)), np.sort(table.rows)
    is_alike = bool(np.all(in_order == in_order[0]))
    is_equal = is_alike and uses.min() == uses.max()
    is_implied = has_same_channels and is_alike and not (is_recorded or is_equal)
    if not is_implied and _meets(table, {Balanced.keyword: True}):
        yield Trait("the equal use of its channels", "--balanced", {Balanced.keyword: True})
    if has_same_channels and not is_equal:
        options = {Sizes.keyword: uses.tolist()} if is_alike else {}
        yield Trait("the uses of each channel", options=options, is_uses=not is_alike)

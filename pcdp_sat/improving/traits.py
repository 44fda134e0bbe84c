"""What a table has, besides its index, that a radio may rely on."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from pcdp_sat.designs.channels import Channels, Number
from pcdp_sat.designs.constraints import Balanced, MinGap, Pins, Rounds, Sizes, pinned_channels
from pcdp_sat.designs.hop_table import HopTable
from pcdp_sat.designs.measure import recorded_measure
from pcdp_sat.designs.options import Options, recorded_options
from pcdp_sat.designs.request import FixedSequences
from pcdp_sat.designs.table import Table, shares_of
from pcdp_sat.improving.intervals import regular_slots
from pcdp_sat.problems.sets import fixed_sequences
from pcdp_sat.writing.text import joined

RowAndSlot = tuple[int, int]
"""A sequence, and a slot in it."""
_FOUND_IN_TABLES = [kind.keyword for kind in (MinGap, Rounds, Balanced, Sizes)]


@dataclass(frozen=True)
class Trait:
    """The fields after `is_had_by` say how to ask for it. Some traits cannot be asked for."""

    name: str
    is_had_by: Callable[[HopTable], bool] | None
    """None for what a table was made for. One that is made for anything else has lost that."""
    flags: str = ""
    """What keeps just this on the command line, if anything does."""
    options: Options = field(default_factory=dict)
    held: Mapping[RowAndSlot, Number] = field(default_factory=dict)
    """The channel that each of these places must go on having."""
    is_uses: bool = False
    """Is it the uses of each channel, in a set whose sequences differ in those?"""
    against: FixedSequences = ()
    index: int | None = None

    @property
    def can_be_asked(self) -> bool:
        return bool(
            self.options or self.held or self.is_uses or self.against or self.index is not None
        )


def holding(name: str, held: Mapping[RowAndSlot, Number], flags: str = "") -> Trait:
    def is_had_by(table: HopTable) -> bool:
        return all(table.channels[table.rows[place]] == channel for place, channel in held.items())

    return Trait(name, is_had_by, flags, held=held)


def _meeting(name: str, options: Options, flags: str = "") -> Trait:
    return Trait(name, partial(HopTable.meets, options=options), flags, options)


def traits_of(table: HopTable, channels: Channels, given: object) -> list[Trait]:
    """`channels` are those of the new table. What was given may have files, with records."""
    shares = shares_of(given) if isinstance(given, Table) else ()
    records = [
        (member.claims, rows) for member, rows in shares if "format_version" in member.claims
    ]
    recorded = {key for claims, _ in records for key in claims.get("constraints") or ()}
    found = [*_gap(table), *_sync_channels(table)]
    has_rounds = table.design.n > len(table.channels) > 1 or Rounds.keyword in recorded
    if has_rounds and table.meets({Rounds.keyword: True}):
        found.append(_meeting("its rounds", {Rounds.keyword: True}, "--rounds"))
    found += _uses(table, table.has_channels(channels), Balanced.keyword in recorded)
    stated = [trait for claims, rows in records for trait in _recorded(table, claims, rows, found)]
    return list({(trait.name, trait.against): trait for trait in stated + found}.values())


def _recorded(
    table: HopTable, claims: Mapping[str, Any], rows: range, found: list[Trait]
) -> Iterator[Trait]:
    """All that a file records, but for what has been found in the table anyway."""
    yield from _aims(table, claims)
    owner = f" in sequence {rows.start}" if len(rows) < len(table.rows) else ""
    options = recorded_options(claims.get("constraints") or {})
    options.pop("channels", None)
    pins = pinned_channels(options.pop(Pins.keyword, None))
    held = {(row, slot): channel for row in rows for slot, channel in pins.items()}
    for trait in found:
        held = {place: channel for place, channel in held.items() if place not in trait.held}
    if held and table.meets({Pins.keyword: pins}, rows):
        slots = {channel: [s for s in pins if pins[s] == channel] for channel in pins.values()}
        flags = (f"--pin {joined(own, ',')}={joined([channel])}" for channel, own in slots.items())
        yield holding(f"its pins{owner}", held, "" if owner else " ".join(flags))
    for keyword, value in options.items():
        name, option = f"its {keyword}{owner}", {keyword: value}
        if not table.meets(option):  # no option is for some of the sequences
            if table.meets(option, rows):
                yield Trait(name, partial(HopTable.meets, options=option, rows=rows))
        elif keyword not in _FOUND_IN_TABLES:
            yield _meeting(name, option)


def _aims(table: HopTable, claims: Mapping[str, Any]) -> Iterator[Trait]:
    n = table.design.n
    if measure := recorded_measure(claims, n):
        flags = " ".join(f"--{keyword} {value}" for keyword, value in measure.given().items())
        yield Trait(f"that it was made for {measure}", None, flags, measure.to_json())
        if (limit := claims.get("wanted_index")) is not None:
            name = f"its limit of {limit} on the index"
            yield Trait(
                name, lambda new: new.design.index <= limit, f"--index {limit}", index=limit
            )
    if table.is_set and (against := fixed_sequences(claims.get("against") or (), n)):
        yield Trait("that it was made against fixed sequences", None, against=against)


def _gap(table: HopTable) -> Iterator[Trait]:
    if gap := table.min_gap:
        shown = joined([gap])
        yield _meeting(f"its minimum gap of {shown}", {MinGap.keyword: gap}, f"--min-gap {shown}")


def _sync_channels(table: HopTable) -> Iterator[Trait]:
    count = len(table.rows)
    regular = [regular_slots(row) for row in table.rows]
    shared = {
        s: slots for s, slots in regular[0].items() if all(r.get(s) == slots for r in regular)
    }
    for symbol, slots in shared.items():
        channel = table.channels[symbol]
        shown = joined([channel])
        held = {(i, slot): channel for i in range(count) for slot in slots}
        flags = f"--pin {slots.start}::{slots.step}={shown}"
        yield (trait := holding(f"channel {shown} in every {slots.step} slots", held, flags))
        if table.uses[symbol] == len(held):
            yield Trait(f"that channel {shown} comes only there", partial(_has_no_more, trait))
    own = [{s: slots for s, slots in found.items() if s not in shared} for found in regular]
    if count > 1 and all(own):  # in just a few of many sequences, it would be chance
        held = {
            (i, slot): table.channels[symbol]
            for i, found in enumerate(own)
            for symbol, slots in found.items()
            for slot in slots
        }
        yield holding("the channel that each sequence has at fixed intervals", held)


def _has_no_more(sync: Trait, table: HopTable) -> bool:
    """One that has lost the channel's slots too gets no second remark."""
    assert sync.is_had_by
    return not sync.is_had_by(table) or table.uses[table.rows[min(sync.held)]] == len(sync.held)


def _uses(table: HopTable, has_same_channels: bool, is_recorded: bool) -> Iterator[Trait]:
    """On other channels, all that can be kept is their equal use."""
    if len(table.channels) == 1:
        return
    uses, in_order = np.bincount(table.rows[0], minlength=len(table.channels)), np.sort(table.rows)
    is_alike = bool(np.all(in_order == in_order[0]))
    is_equal = is_alike and uses.min() == uses.max()
    is_implied = has_same_channels and is_alike and not (is_recorded or is_equal)
    if not is_implied and table.meets({Balanced.keyword: True}):
        yield _meeting("the equal use of its channels", {Balanced.keyword: True}, "--balanced")
    if has_same_channels and not is_equal:
        options = {Sizes.keyword: uses.tolist()} if is_alike else {}

        def is_had_by(new: HopTable) -> bool:
            return new.has_channels(table.channels) and np.array_equal(np.sort(new.rows), in_order)

        yield Trait("the uses of each channel", is_had_by, options=options, is_uses=not is_alike)

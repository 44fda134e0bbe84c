"""Measuring a table, and checking what is claimed of it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from pcdp_sat import shipped
from pcdp_sat.applications.hops import HopTable, TableLike
from pcdp_sat.bounds.counting import constrained_bound, plain_bound
from pcdp_sat.designs.constraints import Constraints, Label, Number, as_gap, as_number, channel_list
from pcdp_sat.designs.design import Design
from pcdp_sat.errors import InvalidDesignError, whole_number
from pcdp_sat.finder import Request, solve
from pcdp_sat.formats.records import constraint_arguments
from pcdp_sat.formats.table import Table
from pcdp_sat.formats.writers import joined
from pcdp_sat.search.effort import Effort
from pcdp_sat.verifier.packing import check_index, check_size_multiset

_CHANNELS_LISTED = 100


@dataclass(frozen=True, repr=False)
class Report:
    """What the verifier measured. The figures are None if the blocks are no partition."""

    fault: str | None = None
    design: Design | None = None
    lower_bound: int | None = None
    """For any table of this length on this many channels."""
    worst_shift: int | None = None
    min_gap: Number | None = None
    uses: Mapping[Number, int] = field(default_factory=dict)
    remark: str | None = None

    @property
    def valid(self) -> bool:
        return self.fault is None

    @property
    def index(self) -> int | None:
        return self.design.index if self.design else None

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        lines = ["valid" if self.valid else f"invalid: {self.fault}"]
        if self.design and self.lower_bound is not None:
            design, excess = self.design, self.design.index - self.lower_bound
            least, most = min(design.sizes), max(design.sizes)
            lines += [
                f"n = {design.n} hops on m = {design.m} channels",
                f"index (maximum Hamming autocorrelation): {design.index}"
                + (f", at shift {self.worst_shift}" if design.index else ""),
                f"lower bound: {self.lower_bound}, "
                + (f"so the index is {excess} above it" if excess else "so the index is optimal"),
                f"uses of a channel: {least}" + (f" to {most}" if most > least else " each"),
                f"minimum gap: {joined([self.min_gap or 0])}",
            ]
            if most > least and design.m <= _CHANNELS_LISTED:
                lines.insert(
                    -1, "  " + " ".join(f"{joined([c])}:{k}" for c, k in self.uses.items())
                )
        return "\n".join([*lines, self.remark] if self.remark else lines)


def verify(
    table: TableLike,
    *,
    index: int | None = None,
    sizes: Iterable[int] | None = None,
    balanced: bool = False,
    channels: Iterable[Label] | None = None,
    min_gap: Label = 0,
    pins: Mapping[int, Label] | None = None,
    rounds: bool = False,
) -> Report:
    """Measure a design, a sequence of channels, or a list of blocks.

    The other arguments are claims to check, with the meanings that they have in `find`, except
    that the sizes may come in any order.

    >>> verify([[0, 1, 5], [3, 4, 8], [6, 7, 2]], index=3).fault
    'difference 4 occurs 6 times, more than 3: (1, 5), (2, 6), (4, 8), (5, 0), (7, 2), (8, 3)'
    """
    claims = table.claims if isinstance(table, Table) else {}
    report = Report()
    try:
        hops = HopTable.of(table, whole_number("n", claims["n"], 1) if claims.get("n") else None)
        report = _measure(hops)
        if index is not None:
            _check_index(hops.design, whole_number("the index", index, 0))
        _check_constraints(
            hops,
            sizes=sizes,
            balanced=balanced,
            channels=channels,
            min_gap=min_gap,
            pins=pins,
            rounds=rounds,
        )
        return replace(report, remark=_check_claims(hops, claims))
    except InvalidDesignError as fault:
        return replace(report, fault=str(fault))


def _measure(hops: HopTable) -> Report:
    n, m = hops.design.n, hops.design.m
    bound = shipped.stored_bound(n, m) or plain_bound(n, m)
    uses = dict(zip(hops.channels, hops.design.sizes, strict=True))
    return Report(None, hops.design, bound.value, hops.worst_shift, hops.min_gap, uses)


def _check_index(design: Design, claimed: int) -> None:
    """The index is measured already. Only a false claim needs the pairs to be listed."""
    if design.index > claimed:
        check_index(design.array, claimed)


def _check_constraints(
    hops: HopTable,
    *,
    sizes: Iterable[int] | None = None,
    balanced: bool = False,
    channels: Iterable[Label] | None = None,
    min_gap: Label = 0,
    pins: Mapping[int, Label] | None = None,
    rounds: bool = False,
) -> None:
    if sizes is not None:
        check_size_multiset(hops.design.array, [whole_number("a size", size, 1) for size in sizes])
    gap = as_gap(min_gap)
    if channels is None and not (balanced or gap or pins or rounds):
        return
    allowed = hops.channels if channels is None else channel_list(channels)
    for channel in sorted(set(hops.channels).difference(allowed)):
        raise InvalidDesignError(f"channel {channel} is used, but is not among those allowed")
    symbols, pinned = {channel: symbol for symbol, channel in enumerate(allowed)}, []
    for slot, label in (pins or {}).items():
        if (channel := as_number("a pinned channel", label)) not in symbols:
            raise InvalidDesignError(f"pinned channel {channel} is never used")
        pinned.append((whole_number("a pinned slot", slot, 0, hops.design.n - 1), symbols[channel]))
    constraints = Constraints(hops.design.n, allowed, None, balanced, gap, tuple(pinned), rounds)
    constraints.check(hops.symbols_among(allowed))


def _check_claims(hops: HopTable, claims: Mapping[str, Any]) -> str | None:
    """Check what a file says of itself. Returns a remark on what could not be checked."""
    design = hops.design
    for name, actual in (("n", design.n), ("m", design.m)):
        if claims.get(name) not in (None, actual):
            raise InvalidDesignError(
                f"the file claims {name} = {claims[name]}, but {name} is {actual}"
            )
    if claims.get("index") is not None:
        _check_index(design, whole_number("the file's index", claims["index"], 0))
    for copy in claims.get("copies", ()):
        if sorted(HopTable.of(copy).design.blocks) != sorted(design.blocks):
            raise InvalidDesignError("the file's sequence, hops and blocks are not the same design")
    asked = constraint_arguments(claims.get("constraints") or {})
    _check_constraints(hops, **asked)

    least = design.index if claims.get("status") == "optimal" else 0
    least = max(least, whole_number("the file's lower bound", claims.get("lower_bound") or 0, 0))
    constraints = Constraints.of(design.n, design.m, **asked)
    if least <= constrained_bound(constraints).value:
        return None
    method = "stored" if design.n <= shipped.MAX_LENGTH else "construct"
    known = solve(Request(constraints), Effort(method))
    best = min(design.index, known.design.index if known.design else design.n)
    if best < least:
        raise InvalidDesignError(
            f"the file claims that no index is below {least}, but {best} exists"
        )
    if least > known.lower_bound:
        return f"not confirmed: the file's claim that no index is below {least}"
    return None

"""`verify`: measuring a table, and checking what is claimed of it."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from pcdp_sat.claims.common import claims_as_given, mismatches, refuse
from pcdp_sat.claims.reports import Report
from pcdp_sat.claims.tables import KINDS as TABLE_KINDS
from pcdp_sat.claims.tables import check_table_claims
from pcdp_sat.designs.answer import Answer, SetAnswer
from pcdp_sat.designs.constraints import Constraints, Label, Number, as_gap, as_number, channel_list
from pcdp_sat.designs.design import MAX_LENGTH, Design
from pcdp_sat.designs.hop_table import HopTable
from pcdp_sat.designs.ingredients import DifferenceMatrix, ExtendiblePDM
from pcdp_sat.designs.matrix_request import KINDS, IngredientAnswer, table_status
from pcdp_sat.designs.system import DifferenceSystem, SystemAnswer
from pcdp_sat.designs.table import Table, TableLike, hop_table
from pcdp_sat.shipped.known import best_plain_bound
from pcdp_sat.support.errors import InputError, InvalidDesignError, whole_number
from pcdp_sat.verifier import correlation
from pcdp_sat.verifier.packing import check_size_multiset
from pcdp_sat.verifier.sets import window_index

MAX_COMMON_PERIOD = MAX_LENGTH // 4
_ANSWERS = (
    Answer,
    SetAnswer,
    IngredientAnswer,
    SystemAnswer,
    DifferenceMatrix,
    ExtendiblePDM,
    DifferenceSystem,
)


class _Options(NamedTuple):
    index: int | None  # type: ignore[assignment]
    sizes: list[int] | None
    balanced: bool
    channels: list[Label] | None
    exclude: list[Number]
    min_gap: Number
    pins: Mapping[int, Label]
    rounds: bool
    window: int | None

    def allowed(self, hops: HopTable) -> Sequence[Number]:
        if self.channels is None and not self.exclude:
            return hops.channels
        return channel_list(self.channels or {*hops.channels, *self.exclude}, self.exclude)


def verify(
    table: TableLike
    | IngredientAnswer
    | SystemAnswer
    | DifferenceMatrix
    | ExtendiblePDM
    | DifferenceSystem,
    *,
    index: int | None = None,
    sizes: Iterable[int] | None = None,
    balanced: bool = False,
    channels: Iterable[Label] | None = None,
    exclude: Iterable[Label] = (),
    min_gap: Label = 0,
    pins: Mapping[int, Label] | None = None,
    rounds: bool = False,
    window: int | None = None,
    layout: str | None = None,
) -> Report:
    """Measure a design, a sequence of channels or a list of blocks, and check what it claims.

    It also takes any answer, and whatever `load` returns. With `layout`, nested lists are a
    "set" of sequences, or a "cdm", an "hdm" or a "pdm". With `window`, it measures the most
    collisions in so many slots in a row.

    The other arguments are claims to check, with the meanings that they have in `find`, except
    that the sizes may come in any order.

    >>> verify([[0, 1, 5], [3, 4, 8], [6, 7, 2]], index=3).fault
    'difference 4 occurs 6 times, more than 3: (1, 5), (2, 6), (4, 8), (5, 0), (7, 2), (8, 3)'
    >>> verify([[0, 1, 2], [0, 2, 1]], layout="set").index
    1
    """
    given = _as_table(table, layout)
    options = _Options(
        index=None if index is None else whole_number("the index", index, 0),
        sizes=None if sizes is None else [whole_number("a size", size, 1) for size in sizes],
        balanced=balanced,
        channels=None if channels is None else list(channels),
        exclude=[as_number("an excluded channel", channel) for channel in exclude],
        min_gap=as_gap(min_gap),
        pins=pins or {},
        rounds=rounds,
        window=window,
    )
    is_other = isinstance(given, Table) and not (
        given.rows and given.layout in ("sequence", "blocks", "set")
    )
    try:
        report = _check_other(given, options) if is_other else _check_hops(given, layout, options)
    except InvalidDesignError as fault:
        is_blocks = isinstance(given, Table) and given.layout == "blocks"
        report = Report(
            str(fault), shape=(sum(map(len, given.rows)), len(given.rows)) if is_blocks else None
        )
    if isinstance(table, Table):
        remark = "\n".join(filter(None, (report.remark, *(f"remark: {r}" for r in table.remarks))))
        return replace(report, read_as=table.how or None, remark=remark or None)
    if report.valid and not (report.design or report.subject):
        raise InputError(f"the answer holds no design (its status is {given.claims.get('status')})")
    return report


def _as_table(given: Any, layout: str | None) -> Any:
    """An answer is checked as its JSON would be."""
    if layout not in (None, "sequence", "blocks", "set", *KINDS):
        raise InputError(f"the layout is set, cdm, hdm or pdm, not {layout!r}")
    if isinstance(given, _ANSWERS):
        from pcdp_sat.reading.hints import Hints
        from pcdp_sat.reading.own_formats import read_record
        from pcdp_sat.writing.saving import render

        return next(
            read_record(json.loads(render(given, "json"), parse_float=Decimal), Hints(), "")
        )
    if layout in KINDS:
        return Table(
            str(layout), given.rows if isinstance(given, Table) else [list(row) for row in given]
        )
    return given


def _check_hops(given: TableLike, layout: str | None, options: _Options) -> Report:
    claims = given.claims if isinstance(given, Table) else {}
    if isinstance(given, Table) and given.layout == "blocks" and "n" in claims:
        with claims_as_given():
            n = whole_number("n", claims["n"], 1, MAX_LENGTH)
        hops = HopTable.of_blocks(given.rows, n)
    else:
        hops = hop_table(given, layout)
    report, allowed = _measure(hops, options.window), options.allowed(hops)
    if options.channels is not None:
        report = replace(report, unused=tuple(c for c in allowed if c not in report.uses))
    try:
        _check_options(hops, allowed, options)
        if isinstance(given, Table) and claims:
            with claims_as_given():
                return replace(report, remark=check_table_claims(given, hops))
    except InvalidDesignError as fault:
        return replace(report, fault=str(fault))
    return report


def _check_other(table: Table, options: _Options) -> Report:
    """A matrix, a system, a record with no design, or what a file says of all its records."""
    index = options.index
    named = [name for name, value in options._asdict().items() if value and name != "index"]
    named += ["index"] * (index is not None and table.layout != "marker")
    if named and table.rows:
        raise InputError(f"the option {named[0]} is for hop tables, and this is a {table.layout}")
    if table.layout in KINDS:
        from pcdp_sat.claims.matrices import check_matrix

        return check_matrix(table)
    if table.layout == "marker":
        from pcdp_sat.claims.systems import check_system

        return check_system(table, index)
    claims = table.claims
    if claims.get("kind") in ("ingredients", "enumeration") and table.layout != "collection":
        raise InputError(f"the file says that its kind is {claims['kind']}, but has no such list")
    if claims.get("kind") == "ingredients":
        statuses = (member.claims.get("status") for member in claims["members"])
        refuse(mismatches(claims, {"status": table_status(statuses)}))
    elif claims.get("kind") == "enumeration":
        from pcdp_sat.claims.enumerations import check_enumeration

        with claims_as_given():
            return Report(remark=check_enumeration(claims))
    elif claims.get("kind") not in (*TABLE_KINDS, "table"):
        raise InputError(f"the file is of kind {claims['kind']!r}, and holds no design")
    elif claims.get("kind") != "table" and "n" in claims:
        with claims_as_given():
            return Report(remark=check_table_claims(table, None))
    return Report()


def _measure(hops: HopTable, window: int | None) -> Report:
    design, n = hops.design, hops.design.n
    window = None if window is None else whole_number("the window", window, 1, n)
    return Report(
        design=design,
        lower_bound=best_plain_bound(n, design.m, len(hops.rows)).value,
        worst_shift=design.worst_shift if isinstance(design, Design) else design.worst.shift,
        min_gap=hops.min_gap,
        uses=dict(zip(hops.channels, hops.uses, strict=True)),
        window=window,
        window_index=window_index(hops.rows, window) if window else None,
    )


def _check_options(hops: HopTable, channels: Sequence[Number], options: _Options) -> None:
    index, sizes, balanced, _, _, min_gap, pins, rounds, _ = options
    design, is_set = hops.design, not isinstance(hops.design, Design)
    if index is not None and design.index > index:
        if isinstance(design, Design):
            design.check_index(index)
        else:
            raise InvalidDesignError(
                "sequences {} and {} collide at shift {} in {} slots, more than {}".format(
                    *design.worst, index
                )
            )
    is_same = channels is hops.channels
    for channel in () if is_same else sorted(set(hops.channels).difference(channels)):
        raise InvalidDesignError(f"channel {channel} is used, but is not among those allowed")
    pinned = []
    for slot, label in pins.items():
        if (channel := as_number("a pinned channel", label)) not in channels:
            raise InvalidDesignError(f"pinned channel {channel} is never used")
        pinned.append(
            (whole_number("a pinned slot", slot, 0, design.n - 1), channels.index(channel))
        )
    constraints = Constraints(design.n, channels, None, balanced, min_gap, tuple(pinned), rounds)
    for i, row in enumerate(hops.rows if is_same else hops.rows_among(channels)):
        try:
            if sizes is not None:
                check_size_multiset(hops.rows[i], sizes)
            constraints.check(row)
        except InvalidDesignError as fault:
            raise InvalidDesignError(f"in sequence {i}, " * is_set + str(fault)) from None


def cross_correlation(first: TableLike, second: TableLike) -> tuple[int, ...]:
    """For each shift g, the number of slots x with first[x] = second[x + g].

    Tables of unequal length are repeated over their common period.

    >>> cross_correlation([5, 7, 9], [9, 5, 7])
    (0, 3, 0)
    """
    tables = hop_table(first), hop_table(second)
    if any(len(table.rows) > 1 for table in tables):
        raise InputError("cross-correlation is of two sequences: join sets with --as set")
    lengths = [table.design.n for table in tables]
    if (period := math.lcm(*lengths)) > max(MAX_COMMON_PERIOD, *lengths):
        raise InputError(
            "lengths {:,} and {:,} have a common period of {:,}, and the limit is {:,}".format(
                *lengths, period, MAX_COMMON_PERIOD
            )
        )
    channels = sorted({channel for table in tables for channel in table.channels})
    left, right = (np.resize(table.rows_among(channels)[0], period) for table in tables)
    return tuple(correlation.cross_correlation(left, right).tolist())

"""`verify`: measuring a table, and checking what is claimed of it."""

import json
import math
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import Any, Unpack

import numpy as np

from pcdp_sat.claims.common import claims_as_given
from pcdp_sat.claims.options import allowed_channels, check_options
from pcdp_sat.claims.reports import Report
from pcdp_sat.designs.answer import Answer, Collisions, SetAnswer, judge
from pcdp_sat.designs.constraints import RadioOptions
from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.designs.hop_table import HopTable
from pcdp_sat.designs.ingredients import DifferenceMatrix, ExtendiblePDM
from pcdp_sat.designs.matrix_request import KINDS, IngredientAnswer
from pcdp_sat.designs.measure import Measure
from pcdp_sat.designs.options import Options, resolved, takes_radio_options
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.system import DifferenceSystem, SystemAnswer
from pcdp_sat.designs.table import (
    Table,
    TableLike,
    hop_table,
    on_common_tuples,
    with_recorded_channels,
)
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.own_formats import read_record
from pcdp_sat.shipped.known import best_bound, best_collision_bound
from pcdp_sat.support.errors import InputError, InvalidDesignError, whole_number
from pcdp_sat.verifier import correlation
from pcdp_sat.verifier.bursts import Burst
from pcdp_sat.writing.saving import render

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


@takes_radio_options
def verify(
    table: TableLike
    | IngredientAnswer
    | SystemAnswer
    | DifferenceMatrix
    | ExtendiblePDM
    | DifferenceSystem,
    *,
    index: int | None = None,
    collisions: int | None = None,
    layout: str | None = None,
    **options: Unpack[RadioOptions],
) -> Report:
    """Measure a hop table, a set or any other design, and check all that is claimed of it.

    The index is the most slots in which a sequence agrees with a cyclic shift of itself, or of
    another in its set. The claims are those that a file or an answer makes, and the arguments
    from `index` on. Here `sizes` may come in any order, and some `channels` may go unused.

    Args:
        table: A list of hops, nested lists, a design, a matrix, a difference system, any answer,
            or what `load` returns.
        index: The highest index allowed. For a difference system, the least.
        collisions: The most collisions allowed, as `zone`, `neighbours` and `window` count them.
            Without any of those, they are counted as a file or an answer records.
        layout: What nested lists are: "blocks" of slots, which is the default, a "set" of
            sequences, or the rows of a "cdm", an "hdm" or a "pdm".
        $radio_options

    Returns:
        A `Report`, which is true if every claim holds, and else names the fault. Its lower bound
        and status are those that `find` has for the same request, before any search.

    Raises:
        InputError: If an argument makes no sense, or an answer holds no design. A false claim
            raises nothing.

    Examples:
        >>> from pcdp_sat import verify
        >>> report = verify([11, 11, 11, 15, 25, 15, 25, 25, 15], balanced=True)
        >>> print(report.valid, report.index, report.status)
        True 3 optimal
        >>> verify([[0, 1, 5], [3, 4, 8], [6, 7, 2]], index=3).fault
        'difference 4 occurs 6 times, more than 3: (1, 5), (2, 6), (4, 8), (5, 0), (7, 2), (8, 3)'
        >>> verify([[0, 1, 2], [0, 2, 1]], layout="set").index
        1
    """
    given = _as_table(table, layout)
    index = None if index is None else whole_number("the index", index, 0)
    if collisions is not None:
        collisions = whole_number("the collisions", collisions, 0)
    is_other = isinstance(given, Table) and not (
        given.rows and given.layout in ("sequence", "blocks", "set")
    )
    try:
        if is_other:
            from pcdp_sat.claims.others import check_other  # it loads every problem

            report = check_other(given, index, collisions, resolved(options))
        else:
            report = _check_hops(given, layout, index, collisions, options)
    except InvalidDesignError as fault:
        report = Report(str(fault))
        if isinstance(given, Table) and given.layout == "blocks":
            report = replace(report, shape=(sum(map(len, given.rows)), len(given.rows)))
    if isinstance(table, Table):
        remark = "\n".join(filter(None, (report.remark, *(f"remark: {r}" for r in table.remarks))))
        read_as = table.how or None
        return replace(report, read_as=read_as, remark=remark or None, is_guess=table.is_guess)
    if report.valid and not (report.design or report.subject):
        raise InputError(f"the answer holds no design (its status is {given.claims.get('status')})")
    return report


def _as_table(given: Any, layout: str | None) -> Any:
    """An answer is checked as its JSON would be."""
    if layout not in (None, "sequence", "blocks", "set", *KINDS):
        raise InputError(f"the layout is sequence, blocks, set, cdm, hdm or pdm, not {layout!r}")
    if isinstance(given, _ANSWERS):
        return next(
            read_record(json.loads(render(given, "json"), parse_float=Decimal), Hints(), "")
        )
    if layout in KINDS:
        return Table(
            str(layout), given.rows if isinstance(given, Table) else [list(row) for row in given]
        )
    return given


def _check_hops(
    given: TableLike,
    layout: str | None,
    index: int | None,
    collisions: int | None,
    options: Options,
) -> Report:
    if isinstance(given, Table) and given.layout == "blocks" and "n" in given.claims:
        with claims_as_given():
            n = whole_number("n", given.claims["n"], 1, MAX_LENGTH)
        hops = with_recorded_channels(HopTable.of_blocks(given.rows, n), given)
    else:
        hops = hop_table(given, layout)
    asked = resolved(options, hops.channels)
    allowed = allowed_channels(hops, asked)
    measure = Measure.of(asked, hops.design.n)
    report = Report(
        design=hops.design,
        worst_shift=hops.worst_shift,
        min_gap=hops.min_gap,
        uses=dict(zip(hops.channels, hops.uses, strict=True)),
    )
    if "channels" in asked:
        report = replace(report, unused=tuple(c for c in allowed if c not in report.uses))
    request, worst = hops.request, None
    try:
        request = request.with_constraints(*check_options(hops, allowed, asked, index))
        if isinstance(given, Table) and given.claims:
            # A bare table needs none of the constructions and problems that this loads.
            from pcdp_sat.claims.tables import check_table_claims

            with claims_as_given():
                claimed = check_table_claims(given, hops)
            assert claimed.design
            request, worst = _joined(claimed.request, request), claimed.worst
            worst_shift = HopTable(claimed.design, request.channels).worst_shift
            report = replace(
                report, design=claimed.design, worst_shift=worst_shift, remark=claimed.remark
            )
            if index is not None:  # this one counts any fixed sequences too
                claimed.design.check_index(index)
    except InvalidDesignError as fault:
        report = replace(report, fault=str(fault))
    if measure and measure != request.measure:
        request, worst = replace(request, measure=measure), None
    report = _judged(report, request)
    if measure or worst or collisions is not None:
        report = _judged_by_measure(report, request, worst, collisions)
    if window := measure.window:
        report = replace(report, window=window, window_index=_window_index(hops, request, report))
    return report


def _joined(recorded: Request, asked: Request) -> Request:
    """A file's own request, with what the caller asks besides, if both speak of one band."""
    if list(recorded.channels) != list(asked.channels):
        return recorded
    return recorded.with_constraints(*asked.constraints, *recorded.constraints)


def _judged(report: Report, request: Request) -> Report:
    bound = best_bound(request)
    return replace(
        report,
        lower_bound=bound.value,
        bound=bound,
        status=judge(report.index, bound, request.n),
        condition=request.condition(),
    )


def _judged_by_measure(
    report: Report, request: Request, worst: Burst | None, wanted: int | None
) -> Report:
    assert report.design
    worst, bound = worst or request.worst_burst(report.design), best_collision_bound(request)
    measured = Collisions(request.measure, bound, worst)
    if report.valid and wanted is not None and worst.hits > wanted:
        fault = f"more than {wanted} {measured.describe(request.count)}"
        report = replace(report, fault=fault)
    return replace(report, measured=measured, status=judge(worst.hits, bound, request.n))


def _window_index(hops: HopTable, request: Request, report: Report) -> int | None:
    """The table's own sequences, by the window alone. None if that is past the limit."""
    alone = replace(hops.request, measure=Measure(window=request.window))
    if request.measure == alone.measure and not request.against:
        return report.collisions
    with suppress(InputError):
        return alone.worst_burst(hops.design).hits
    return None


def cross_correlation(first: TableLike, second: TableLike) -> tuple[int, ...]:
    """Count the collisions of two hop sequences at each shift: their Hamming cross-correlation.

    Sequences of unequal length are repeated over their common period.

    Args:
        first: A list of hops, a design, an answer, or what `load` returns.
        second: Another.

    Returns:
        For each shift g from 0, the number of slots x with first[x] = second[x + g], cyclically.

    Raises:
        InputError: If either is no single sequence, or the common period is too long.

    Examples:
        >>> from pcdp_sat import cross_correlation
        >>> cross_correlation([5, 7, 9], [9, 5, 7])
        (0, 3, 0)
    """
    if isinstance(first, Table) and isinstance(second, Table):
        first, second = on_common_tuples([first, second])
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

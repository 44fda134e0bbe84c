"""What a file claims of a sequence or a set: its figures and its constraints."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from pcdp_sat.claims.bounds import check_bound_claims
from pcdp_sat.claims.collisions import check_collision_claims, claims_collisions
from pcdp_sat.claims.common import (
    Claims,
    altered_figures,
    derived_result,
    is_own,
    mismatches,
    refuse,
)
from pcdp_sat.designs.channels import channel_list
from pcdp_sat.designs.design import MAX_LENGTH, Design, exponential
from pcdp_sat.designs.hop_table import HopTable
from pcdp_sat.designs.measure import recorded_measure
from pcdp_sat.designs.options import recorded_options
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.designs.table import Table, hop_table
from pcdp_sat.problems.choice import table_problem
from pcdp_sat.problems.measured import MeasuredProblem
from pcdp_sat.problems.sets import fixed_sequences
from pcdp_sat.support.errors import InputError, InvalidDesignError, whole_number
from pcdp_sat.verifier.bursts import Burst
from pcdp_sat.writing.sequences import describe_figures

KINDS = (None, "pcdp", "improvement", "set")


class Claimed(NamedTuple):
    """What a file says that its table answers."""

    request: Request
    design: Design | SequenceSet | None
    """Measured against any fixed sequences."""
    remark: str | None
    """On what could not be checked."""
    worst: Burst | None = None
    """By the file's measure, if it claims any collisions."""


def check_table_claims(table: Table, hops: HopTable | None) -> Claimed:
    """Raises `InvalidDesignError`."""
    claims, kind = table.claims, table.claims.get("kind")
    if kind not in KINDS:
        raise InvalidDesignError(f"the file claims to be of kind {kind}, but holds a hop table")
    if hops and kind and (kind == "set") != hops.is_set:
        raise InvalidDesignError(f"the file is of kind {kind}, but was read as {table.how}")
    options = recorded_options(claims.get("constraints") or {})
    if not isinstance(against := claims.get("against") or [], list | tuple):
        raise InputError("`against` must be a list of sequences")
    if hops:
        hops = _labelled(table, hops, options.get("channels"), is_partial=bool(against))
        options["channels"] = hops.channels
        n, m = hops.design.n, None
        count = len(hops.rows) if hops.is_set else None
    else:
        n, m = whole_number("n", claims.get("n"), 1), claims.get("m")
        count = claims.get("count", 1 if kind == "set" else None)
    options |= recorded_measure(claims, n).to_json()
    request = Request.of(n, m, options, count, fixed_sequences(against, n))
    problem = table_problem(request, claims.get("wanted_index"))
    measured = None
    if claims_collisions(claims):
        measured = MeasuredProblem(problem, claims.get("wanted_collisions"))
    if not hops:
        index = claims.get("index") if claims.get("is_summary") else None
        refuse(mismatches(claims, {"index": index}))
        if measured:
            return Claimed(request, None, check_collision_claims(claims, measured, None))
        return Claimed(request, None, check_bound_claims(claims, problem, index))
    design = problem.verified(hops.rows) if against else hops.design
    for row in hops.rows:
        request.check(row)
    worst = measured.burst(design) if measured else None
    collisions = worst.hits if worst else None
    refuse(_figure_faults(claims, HopTable(design, hops.channels), collisions))
    refuse(_history_faults(claims, design, request, collisions))
    if measured:
        return Claimed(request, design, check_collision_claims(claims, measured, design), worst)
    return Claimed(request, design, check_bound_claims(claims, problem, design.index))


def _labelled(table: Table, hops: HopTable, channels: Any, is_partial: bool) -> HopTable:
    """Check the other forms of the table in the file, and give it the channels claimed."""
    claims = table.claims
    copies = [hop_table(copy) for copy in claims.get("copies", ())]
    if not all(_is_same(copy, hops, is_own(claims)) for copy in copies):
        raise InvalidDesignError("the file's sequence, hops and blocks are not the same design")
    forms = [list(form.channels) for form in (hops, *copies)]
    m = whole_number("m", claims.get("m"), 1, MAX_LENGTH) if is_partial else len(forms[0])
    symbols = list(range(m))
    holds_symbols = is_own(claims) and claims.get("is_record") and claims.get("kind") == "pcdp"
    if channels is None and not (is_partial or holds_symbols):
        return hops
    claimed = symbols if channels is None else list(channel_list(channels))
    if table.layout == "blocks" and len(claimed) == m:
        return HopTable(hops.design, claimed)
    if is_partial and set(forms[0]) <= set(claimed):
        rows = hops.rows_among(claimed)
        return HopTable(SequenceSet(rows, rows[:1]), claimed)
    has_third_form = is_own(claims) and any(form not in (claimed, symbols) for form in forms)
    if claimed not in forms or has_third_form:
        raise InvalidDesignError("the table does not use just the channels that the file claims")
    return HopTable(hops.design, claimed)


def _is_same(first: HopTable, second: HopTable, keeps_order: bool) -> bool:
    if not keeps_order and isinstance(first.design, Design) and isinstance(second.design, Design):
        return sorted(first.design.blocks) == sorted(second.design.blocks)
    return np.array_equal(first.rows, second.rows)


def _figure_faults(claims: Claims, hops: HopTable, collisions: int | None) -> Iterator[str]:
    design = hops.design
    facts = {"n": design.n, "m": len(hops.channels), "count": len(hops.rows)}
    facts["channels_used"] = design.m  # fewer than m, for a small set that joins others
    yield from mismatches(claims, facts)
    if claims.get("index") is not None:
        claimed = whole_number("the index", claims["index"], 0)
        try:
            design.check_index(claimed)
        except InvalidDesignError as fault:
            if is_own(claims) or claims.get("prose"):
                raise
            raise InvalidDesignError(
                f'{fault}. The limit of {claimed} comes from the file\'s key "index": '
                "if that means something else, rename it"
            ) from None
        if is_own(claims):
            yield from mismatches(claims, {"index": design.index})
    if "profile" in claims:
        yield from mismatches(claims, {"profile": exponential(hops.uses)})
    if prose := claims.get("prose"):
        yield from altered_figures(prose, [describe_figures("after", hops.figures, collisions)])


def _history_faults(
    claims: Claims, design: Design | SequenceSet, request: Request, collisions: int | None
) -> Iterator[str]:
    """How a design was made cannot be checked, but that it ends in this design can."""
    promised = claims.get("derived_index", design.index)
    if (result := derived_result(claims)) is not None:
        figures = [int(figure) for figure in re.findall(r"\d{1,18}", result)]
        promised = figures.pop(2) if len(figures) > 2 else -1
        count = [request.count] if request.is_set else []
        if figures != [design.n, design.m, *count]:
            yield f"the derivation is that of a {result[:60]}"
    # Files that record no wanted index name the index that a construction promised.
    if promised < design.index or (promised > design.index and "wanted_index" in claims):
        yield f"the derivation claims index {promised}, but it is {design.index}"
    if isinstance(claims.get("before"), dict) and "changed" not in claims:
        key, now = ("index", design.index) if collisions is None else ("collisions", collisions)
        if isinstance(before := claims["before"].get(key), int) and before < now:
            yield f"the file claims to improve on {key} {before}, but it has {now}"

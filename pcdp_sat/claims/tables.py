"""What a file claims of a sequence or a set: its figures and its constraints."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from pcdp_sat.claims.bounds import check_bound_claims
from pcdp_sat.claims.common import Claims, derived_result, is_own, mismatches, refuse
from pcdp_sat.designs.channels import channel_list
from pcdp_sat.designs.design import Design, exponential
from pcdp_sat.designs.hop_table import HopTable
from pcdp_sat.designs.options import recorded_options
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.designs.table import Table, hop_table
from pcdp_sat.problems.choice import table_problem
from pcdp_sat.problems.sets import fixed_sequences
from pcdp_sat.support.errors import InputError, InvalidDesignError, whole_number

KINDS = (None, "pcdp", "improvement", "set")


def check_table_claims(table: Table, hops: HopTable | None) -> str | None:
    """Raises `InvalidDesignError`. Returns a remark on what could not be checked."""
    claims = table.claims
    if claims.get("kind") not in KINDS:
        raise InvalidDesignError(
            f"the file claims to be of kind {claims['kind']}, but holds a hop table"
        )
    if (
        hops
        and claims.get("kind")
        and (claims["kind"] == "set") != isinstance(hops.design, SequenceSet)
    ):
        raise InvalidDesignError(
            f"the file is of kind {claims['kind']}, but was read as {table.how}"
        )
    asked = recorded_options(claims.get("constraints") or {})
    count = len(hops.rows) if hops else claims.get("count", 1)
    if not isinstance(against := claims.get("against") or [], list | tuple):
        raise InputError("`against` must be a list of sequences")
    if hops:
        hops = _labelled(table, hops, asked.get("channels"), is_partial=bool(against))
        asked["channels"] = hops.channels
    n, m = (hops.design.n, None) if hops else (claims.get("n"), claims.get("m"))
    n = whole_number("n", n, 1)
    fixed = fixed_sequences(against, n)
    is_set = claims.get("kind") == "set" or count != 1 or (hops is not None and hops.is_set)
    request = Request.of(
        n, m, asked, whole_number("the count", count, 1) if is_set else None, fixed
    )
    problem = table_problem(request, claims.get("wanted_index"))
    index = claims.get("index") if claims.get("is_summary") else None
    if hops:
        design = problem.verified(hops.rows) if against else hops.design
        for row in hops.rows:
            request.check(row)
        refuse(_figure_faults(claims, HopTable(design, hops.channels)))
        index = design.index
    else:
        refuse(mismatches(claims, {"index": index}))
    return check_bound_claims(claims, problem, index)


def _labelled(table: Table, hops: HopTable, channels: Any, is_partial: bool) -> HopTable:
    """Check the other forms of the table in the file, and give it the channels claimed."""
    copies = [hop_table(copy) for copy in table.claims.get("copies", ())]
    for copy in copies:
        is_same = np.array_equal(copy.rows, hops.rows)
        if (
            not is_own(table.claims)
            and isinstance(copy.design, Design)
            and isinstance(hops.design, Design)
        ):
            is_same = sorted(copy.design.blocks) == sorted(hops.design.blocks)
        if not is_same:
            raise InvalidDesignError("the file's sequence, hops and blocks are not the same design")
    forms = [list(form.channels) for form in (hops, *copies)]
    plain = list(
        range(whole_number("m", table.claims.get("m"), 1, 1 << 24) if is_partial else len(forms[0]))
    )
    is_numbered = (
        is_own(table.claims) and table.how.endswith("JSON") and table.claims.get("kind") == "pcdp"
    )
    if channels is None and not (is_partial or is_numbered):
        return hops
    claimed = plain if channels is None else list(channel_list(channels))
    if table.layout == "blocks" and len(claimed) == len(plain):
        return HopTable(hops.design, claimed)
    if is_partial and set(forms[0]) <= set(claimed):
        rows = hops.rows_among(claimed)
        return HopTable(SequenceSet(rows, rows[:1]), claimed)
    if claimed not in forms or (
        is_own(table.claims) and any(form not in (claimed, plain) for form in forms)
    ):
        raise InvalidDesignError("the table does not use just the channels that the file claims")
    return HopTable(hops.design, claimed)


def _figure_faults(claims: Claims, hops: HopTable) -> Iterator[str]:
    design, figures = hops.design, hops.figures
    facts = {"n": design.n, "m": len(hops.channels), "count": len(hops.rows)}
    yield from mismatches(claims, facts)
    if claims.get("index") is not None:
        claimed = whole_number("the index", claims["index"], 0)
        if isinstance(design, Design):
            design.check_index(claimed)
        if is_own(claims) or claimed < design.index:
            yield from mismatches(claims, {"index": design.index})
    used = {
        "narrowest": figures.min_gap,
        "least_use": figures.least_use,
        "most_use": figures.most_use,
    }
    yield from mismatches(
        claims, used | {"profile": exponential(hops.uses) if "profile" in claims else None}
    )
    if (result := derived_result(claims)) is not None:
        said = [int(number) for number in re.findall(r"\d{1,18}", result)]
        claims = {**claims, "derived_index": said[2] if len(said) > 2 else -1}
        if said[:2] + said[3:] != [
            design.n,
            design.m,
            *[len(hops.rows)] * isinstance(design, SequenceSet),
        ]:
            yield f"the derivation is that of a {result[:60]}"
    # Files that record no wanted index name the index that a construction promised.
    promised = claims.get("derived_index", design.index)
    if promised < design.index or (promised > design.index and "wanted_index" in claims):
        yield f"the derivation claims index {promised}, but it is {design.index}"
    before = claims.get("before")
    before = before.get("index") if isinstance(before, dict) else claims.get("index_before")
    if isinstance(before, int) and before < design.index and "changed" not in claims:
        yield f"the file claims to improve on index {before}, but it has {design.index}"

"""The difference system of a marker, of some sets, or of a design, and what is claimed of it."""

from collections.abc import Iterator

from pcdp_sat.bounds.arguments import CPSAT, SAT
from pcdp_sat.claims.common import (
    Claims,
    altered_figures,
    claims_as_given,
    is_own,
    least_claimed,
    mismatches,
    refuse,
    status_faults,
)
from pcdp_sat.claims.lookup import look_up
from pcdp_sat.claims.reports import Report
from pcdp_sat.designs.answer import Bound
from pcdp_sat.designs.design import MAX_LENGTH, Design, exponential
from pcdp_sat.designs.system import FREE, DifferenceSystem
from pcdp_sat.designs.table import Table
from pcdp_sat.problems.pipeline import blank_answer
from pcdp_sat.problems.systems import SystemProblem
from pcdp_sat.support.arrays import integer_array
from pcdp_sat.support.errors import InputError, InvalidDesignError, whole_number
from pcdp_sat.writing.systems import describe_system, system_fields

_SHORT = 64


def system_of(table: Table, alphabet: int | None = None) -> DifferenceSystem:
    """Blocks that do not fill the length given with them leave room for data."""
    n = table.claims.get("n")
    if table.layout == "marker":
        marker = integer_array("the marker", table.rows[0])
    elif table.layout == "blocks" and n not in (None, sum(map(len, table.rows))):
        marker = integer_array(
            "the marker", _marker_of_sets(table, whole_number("the length", n, 2, MAX_LENGTH))
        )
    elif isinstance(design := table.design, Design):
        marker = design.array
    else:
        raise InputError("a set of sequences is no marker: use --as blocks or --as sequence")
    return DifferenceSystem(
        marker, alphabet or table.claims.get("alphabet") or max(int(marker.max()) + 1, 2)
    )


def _marker_of_sets(table: Table, n: int) -> list[int]:
    marker = [FREE] * n
    for symbol, points in enumerate(table.rows):
        for point in (whole_number("a point", point, 0, n - 1) for point in points):
            if marker[point] != FREE:
                raise InvalidDesignError(f"point {point} is in sets {marker[point]} and {symbol}")
            marker[point] = symbol
    return marker


def check_system(table: Table, index: int | None) -> Report:
    """For a system, an index is one to reach."""
    claims = table.claims
    with claims_as_given():
        system = system_of(table) if table.rows else None
        faults = list(_figure_faults(claims, system) if system else mismatches(claims, {}))
        if system and index is not None and system.index < index:
            faults.append(f"the comma-free index is {system.index}, less than {index}")
        remark = None
        try:
            remark = _check_bound(claims, system)
        except InvalidDesignError as fault:
            faults.append(str(fault))
    refuse(faults)
    return Report(subject=system, remark=remark)


def _figure_faults(claims: Claims, system: DifferenceSystem) -> Iterator[str]:
    facts = system_fields(system) | {"sets": list(map(list, system.sets)), "kind": "dss"}
    facts["profile"] = exponential(map(len, system.sets))
    del facts["marker"]
    if not is_own(claims) and whole_number("the index", claims.get("index", 0), 0) <= system.index:
        del facts["index"]
    yield from mismatches(claims, facts)
    yield from altered_figures(claims.get("prose", ()), describe_system(system))
    if whole_number("the wanted index", claims.get("wanted_index") or 0, 0) > system.index:
        yield f"the system does not reach the index {claims['wanted_index']} that was wanted"


def _check_bound(claims: Claims, system: DifferenceSystem | None) -> str | None:
    """The bound is for the index that was wanted. If the file does not say, any lower one."""
    cost = system.redundancy if system else None
    bound = claims.get("lower_bound")
    if not system and "n" not in claims:
        return None if bound is None else "not confirmed: the bound, since the file gives no n"
    n = whole_number("n", system.n if system else claims["n"], 2, MAX_LENGTH)
    bound = None if bound is None else whole_number("the lower bound", bound, 0)
    refuse(status_faults(claims, cost, bound, n))
    least = least_claimed(claims, cost, bound, n)
    index = claims.get("wanted_index") or (system.index if system else 0)
    doubt = f"not confirmed: the file's claim that no redundancy is below {least}"
    if not least or not index:
        return doubt if least and not system else None
    alphabet = whole_number(
        "the alphabet", system.alphabet if system else claims.get("alphabet"), 2
    )
    problem = SystemProblem(n, alphabet, whole_number("the index", index, 1))
    counted = problem.bound()
    refuse(altered_figures([claims.get("condition")], [blank_answer(problem).condition]))
    if claims.get("bound_argument") is not None:
        refuse(_argument_faults(claims, counted))
    if least <= counted.value:
        return None
    if n <= _SHORT and (known := look_up(problem, "search", 1).system) and known.redundancy < least:
        raise InvalidDesignError(
            f"the file's status and bound claim that no redundancy is below {least}, "
            f"but {known.redundancy} exists"
        )
    return doubt


def _argument_faults(claims: Claims, counted: Bound) -> Iterator[str]:
    is_by_solver = claims["bound_argument"] in (SAT.name, CPSAT.name)
    if not (is_by_solver and (claims.get("lower_bound") or 0) > counted.value):
        facts = {"lower_bound": counted.value, "bound_argument": counted.argument}
        yield from mismatches(claims, facts)
        yield from altered_figures([claims.get("bound_reason")], [counted.reason])

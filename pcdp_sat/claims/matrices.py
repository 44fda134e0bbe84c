"""Matrices: those that pcdp wrote, and those of a paper or of another tool."""

from collections.abc import Iterator

import numpy as np

from pcdp_sat.claims.common import claims_as_given, derived_result, mismatches, refuse
from pcdp_sat.claims.lookup import look_up
from pcdp_sat.claims.reports import Report
from pcdp_sat.designs.answer import Status
from pcdp_sat.designs.ingredients import DifferenceMatrix, ExtendiblePDM
from pcdp_sat.designs.matrix_request import Ingredient, Matrix
from pcdp_sat.designs.table import Table
from pcdp_sat.problems.matrices import MatrixProblem
from pcdp_sat.support.arithmetic import divisors
from pcdp_sat.support.arrays import Ints, integer_array
from pcdp_sat.support.errors import InvalidDesignError


def check_matrix(table: Table) -> Report:
    if "kind" not in table.claims:
        return _foreign(table)
    claims = table.claims
    with claims_as_given():
        height = claims.get("rows")
        if table.layout == "pdm" and height == 4:  # up to release 0.3, a row of zeros was counted
            height = None
        wanted = Ingredient.of(table.layout, claims.get("n", 0), claims.get("hole", 0), height)
        status = claims.get("status", Status.FOUND)
        # An HDM whose hole is the whole group has no columns, so text shows no rows.
        rows = table.rows
        if not rows and wanted.hole == wanted.n and status == Status.FOUND:
            rows = [[]] * wanted.rows
        facts = {"kind": wanted.kind, "result": str(wanted), "times": 1}
        refuse(mismatches({**claims, "result": derived_result(claims)}, facts))
        if rows:
            matrix = wanted.verified(integer_array("the matrix", rows, dimensions=2))
            refuse(mismatches(claims, {"status": Status.FOUND}))
            return Report(subject=matrix)
    if status == Status.UNKNOWN:
        return Report()
    if status != Status.IMPOSSIBLE:
        raise InvalidDesignError(f"the file claims the status {status}, but holds no {wanted}")
    problem = MatrixProblem(wanted)
    known = {look_up(problem, method).status for method in ("construct", "stored")}
    if Status.FOUND in known:
        raise InvalidDesignError(f"the file claims that there is no {wanted}, but there is one")
    is_proved = Status.IMPOSSIBLE in known
    return Report(remark=None if is_proved else f"not confirmed: that there is no {wanted}")


def _foreign(table: Table) -> Report:
    """The first reading that passes, or else the fault of the likeliest."""
    entries = integer_array("the matrix", table.rows, dimensions=2)
    if min(entries.shape) < 2 and table.layout != "pdm":
        raise InvalidDesignError("a difference matrix has at least 2 rows and 2 columns")
    faults = []
    for rows, turned in _ways_round(entries, table.layout):
        for n in [table.claims["n"]] if "n" in table.claims else _orders(rows, table.layout):
            # A paper may write -1 for n - 1, or n for 0.
            reduced = np.where((rows >= -n) & (rows <= n), rows % max(n, 1), rows)
            remarks = ["each line of the file is a column of the matrix"] if turned else []
            if np.any(reduced != rows):
                remarks.append(f"the entries were taken modulo {n}")
            try:
                matrix = _matrix(table.layout, n, reduced)
                return Report(subject=matrix, remark="\n".join(remarks) or None)
            except InvalidDesignError as fault:
                faults.append(
                    f"as a {table.layout.upper()} over Z_{n} with {len(rows)} rows, {fault}"
                )
    raise InvalidDesignError(faults[0])


def _ways_round(entries: Ints, kind: str) -> Iterator[tuple[Ints, bool]]:
    height, width = entries.shape
    if kind == "pdm":
        as_written, turned = height == 3 or width != 3, width == 3
    else:
        as_written, turned = height <= width, width <= height
    if as_written:
        yield entries, False
    if turned:
        yield entries.T, True


def _orders(rows: Ints, kind: str) -> list[int]:
    columns = rows.shape[1]
    if kind != "hdm":
        return [columns + 3 if kind == "pdm" else columns]
    orders = [columns + hole for hole in divisors(columns)]
    return [n for n in orders if n > rows.max()] + [n for n in orders if n <= rows.max()][-1:]


def _matrix(kind: str, n: int, rows: Ints) -> Matrix:
    if kind == "pdm":
        return ExtendiblePDM(n, rows)
    hole = max(n - rows.shape[1], 1) if kind == "hdm" else 0
    try:
        return DifferenceMatrix(n, rows, hole, homogeneous=True)
    except InvalidDesignError:
        return DifferenceMatrix(n, rows, hole)

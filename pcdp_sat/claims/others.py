"""Whatever a file may hold besides a hop table."""

from pcdp_sat.claims.common import claims_as_given, mismatches, refuse
from pcdp_sat.claims.enumerations import check_enumeration
from pcdp_sat.claims.matrices import check_matrix
from pcdp_sat.claims.reports import Report
from pcdp_sat.claims.systems import check_system
from pcdp_sat.claims.tables import KINDS as TABLE_KINDS
from pcdp_sat.claims.tables import check_table_claims
from pcdp_sat.designs.matrix_request import KINDS, table_status
from pcdp_sat.designs.options import Options, keywords_in_use
from pcdp_sat.designs.table import Table
from pcdp_sat.support.errors import InputError


def check_other(
    table: Table, index: int | None, collisions: int | None, options: Options
) -> Report:
    """A matrix, a system, a record with no design, or what a file says of all its records."""
    named = keywords_in_use(options)
    if index is not None and table.layout != "marker":
        named.append("index")
    if collisions is not None:
        named.append("collisions")
    if named and table.rows:
        raise InputError(f"the option {named[0]} is for hop tables, and this is a {table.layout}")
    if table.layout in KINDS:
        return check_matrix(table)
    if table.layout == "marker":
        return check_system(table, index)
    claims = table.claims
    if claims.get("kind") in ("ingredients", "enumeration") and table.layout != "collection":
        raise InputError(f"the file says that its kind is {claims['kind']}, but has no such list")
    if claims.get("kind") == "ingredients":
        statuses = (member.claims.get("status") for member in claims["members"])
        refuse(mismatches(claims, {"status": table_status(statuses)}))
    elif claims.get("kind") == "enumeration":
        with claims_as_given():
            return Report(remark=check_enumeration(claims))
    elif claims.get("kind") not in (*TABLE_KINDS, "table"):
        raise InputError(f"the file is of kind {claims['kind']!r}, and holds no design")
    elif claims.get("kind") != "table" and "n" in claims:
        with claims_as_given():
            return Report(remark=check_table_claims(table, None).remark)
    return Report()

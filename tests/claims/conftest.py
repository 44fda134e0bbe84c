import re

import pytest

from pcdp_sat import verify
from pcdp_sat.designs.table import Table


@pytest.fixture
def verdict():
    """What `verify` says of rows and claims, given as a reader would hand them over."""

    def run(layout, rows, claims, how="", **options):
        report = verify(Table(layout, rows, how, claims=claims), **options)
        if report.fault:
            return f"invalid: {report.fault}"
        return f"valid: {report.remark}" if report.remark else "valid"

    return run


@pytest.fixture
def says(verdict):
    """Assert that the verdict matches a pattern from its start."""

    def check(pattern, *table, **options):
        said = verdict(*table, **options)
        assert re.match(pattern, said, re.DOTALL), said

    return check

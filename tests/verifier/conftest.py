import re

import pytest

from pcdp_sat import InvalidDesignError


@pytest.fixture
def fault_figures():
    """Run a check. The numbers in the fault that it names, or None if it finds none."""

    def run(check, *arguments):
        try:
            check(*arguments)
        except InvalidDesignError as fault:
            return [int(number) for number in re.findall(r"-?\d+", str(fault))]
        return None

    return run

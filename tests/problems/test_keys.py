"""A keyed table does not depend on time, or says that it may."""

from itertools import count

import pytest

from pcdp_sat import find, find_set
from pcdp_sat.designs.request import Request
from pcdp_sat.support.clock import compiler


@pytest.fixture
def counted_time(monkeypatch):
    """A second passes whenever the clock is read, so a limit cuts a run at a chosen step."""
    monkeypatch.setattr(compiler, "now", count().__next__)


def is_warned(answer):
    return any("may derive another table" in remark for remark in answer.remarks)


@pytest.mark.usefixtures("counted_time")
@pytest.mark.parametrize(
    ("solver", "size", "asked"),
    [
        (find, (12, 12), {"min_gap": 2}),
        (find, (40, 13), {"min_gap": 2, "index": 9}),
        (find, (40, 16), {"min_gap": 2, "method": "search"}),
        (find, (30, 7), {"method": "search"}),
        (find, (21, 7), {"method": "construct", "pins": {0: 0}}),
        (find_set, (11, 11, 2), {"min_gap": 2, "index": 4}),
    ],
)
def test_every_table_without_a_warning_is_the_same(solver, size, asked):
    for key in "oak", "elm":
        whole = solver(*size, key=key, time_limit=10**9, workers=1, **asked)
        assert whole.design
        assert not is_warned(whole)
        for limit in 0, 1, 2, 3, 5, 8, 13, 30, 100:
            answer = solver(*size, key=key, time_limit=limit, workers=1, **asked)
            assert answer.hops in (whole.hops, None) or is_warned(answer)


@pytest.mark.usefixtures("counted_time")
def test_an_optimal_table_can_carry_the_warning():
    answer = find(12, 12, min_gap=2, key="oak", method="search", time_limit=0)
    assert (answer.status, is_warned(answer)) == ("optimal", True)


def test_a_construction_needs_no_time():
    assert not is_warned(find(21, 7, key="oak", time_limit=0))


@pytest.mark.parametrize("options", [{}, {"pins": {0: 1}}])
def test_a_large_table_is_the_same_whether_it_is_shuffled_first_or_last(monkeypatch, options):
    def keyed():
        return find_set(127, 16, 8, key="oak", method="construct", **options).hops

    small = keyed()
    monkeypatch.setattr(Request, "is_large", True)
    assert keyed() == small != find_set(127, 16, 8, method="construct", **options).hops

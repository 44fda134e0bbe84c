"""A constraint or a measure that no engine has heard of is kept or declined, and never ignored."""

from itertools import product

import oracles
import pytest

from pcdp_sat import (
    InputError,
    InvalidDesignError,
    check_proof,
    find,
    find_set,
    improve,
    load,
    prove,
    save,
    verify,
)
from pcdp_sat.cli import finding
from pcdp_sat.designs.constraints import CONSTRAINTS, Constraint, RadioOptions
from pcdp_sat.designs.measure import MEASURE_KEYWORDS
from pcdp_sat.designs.request import Request
from pcdp_sat.problems.choice import table_problem
from pcdp_sat.problems.pipeline import solve
from pcdp_sat.support.effort import METHODS, Effort
from pcdp_sat.support.errors import whole_number


class Preamble(Constraint):
    """So many slots at the start have the highest channel."""

    keyword = "preamble"

    @classmethod
    def of(cls, given, n, channels):
        return cls(whole_number("the preamble", given, 0, n))

    def __str__(self):
        return f"a preamble of {self.value}"

    def check(self, sequence, channels):
        if any(sequence[: self.value] != len(channels) - 1):
            raise InvalidDesignError("the preamble leaves the highest channel")

    def encode(self, model, x, channels):
        model.require_any(x[: self.value, -1])


@pytest.fixture
def _with_preamble():
    CONSTRAINTS.append(Preamble)
    yield
    CONSTRAINTS.remove(Preamble)


with_preamble = pytest.mark.usefixtures("_with_preamble")


def optimum(n, m, count, preamble, **asked):
    """It raises the index, and breaks the usual order of the blocks, so a slip would show."""
    rows = [(*[m - 1] * preamble, *rest) for rest in product(range(m), repeat=n - preamble)]
    rows = [row for row in rows if oracles.meets(row, range(m), least=0, **asked)]
    sets = (s for s in product(rows, repeat=count) if len({h for row in s for h in row}) == m)
    return min(map(oracles.set_index, sets), default=None)


@with_preamble
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("n", "m", "count", "preamble", "asked"),
    [
        (9, 3, None, 5, {}),
        (7, 4, None, 1, {"balanced": True}),
        (5, 5, None, 1, {}),
        (6, 3, None, 2, {"rounds": True}),
        (5, 5, 2, 3, {}),
        (4, 3, 3, 1, {}),
    ],
)
def test_every_method_keeps_it_or_declines(method, n, m, count, preamble, asked):
    truth = optimum(n, m, count or 1, preamble, **asked)
    request = {"preamble": preamble, "method": method, "time_limit": 60, **asked}
    if method == "search":
        with pytest.raises(InputError, match="does not support the option preamble"):
            find_set(n, m, count, **request) if count else find(n, m, **request)
        return
    answer = find_set(n, m, count, **request) if count else find(n, m, **request)
    if answer.design:
        rows = answer.hops if count else [answer.hops]
        assert all(row[:preamble] == (m - 1,) * preamble for row in rows)
        assert answer.index == oracles.set_index(rows)
    assert truth is None or answer.lower_bound <= truth
    proved = ("impossible", None) if truth is None else ("optimal", truth)
    if method in ("construct", "stored") and answer.status in ("found", "unknown"):
        return
    assert (answer.status, answer.index) == proved


@with_preamble
def test_what_cannot_keep_it_says_so():
    with pytest.raises(InputError, match="repair does not support the option preamble"):
        improve([0, 1, 2, 0, 1, 2], preamble=2, repair=True)
    with pytest.raises(InputError, match="search does not support the option preamble"):
        find(2000, 40, preamble=30)
    assert find(9, 3, preamble=5, time_limit=0).design is None


@with_preamble
def test_a_construction_is_rotated_to_keep_it():
    answer = find_set(63, 8, 4, preamble=1, method="construct")
    assert (answer.status, {row[0] for row in answer.hops}) == ("optimal", {7})


@with_preamble
def test_keys_and_improvements_keep_it():
    assert find(9, 3, preamble=3, key="phrase").hops[:3] == (2, 2, 2)
    assert improve([0, 0, 0, 1, 1, 1, 2, 2, 2], preamble=3).hops[:3] == (2, 2, 2)


@with_preamble
@pytest.mark.parametrize("suffix", ["txt", "json", "h"])
def test_files_and_proofs_record_it(tmp_path, suffix):
    answer = find(9, 3, preamble=5)
    assert answer.condition == "n = 9, m = 3, a preamble of 5"
    assert find(9, 3, preamble=0).condition.endswith("of 0")  # only its class can call that void
    save(answer, path := tmp_path / f"table.{suffix}")
    report = verify(load(path))
    assert (report.valid, report.condition) == (True, answer.condition)
    assert "preamble" in verify(answer.hops, preamble=9).fault
    assert prove(answer, tmp_path / "bound.drat")
    assert check_proof(tmp_path / "bound.drat")
    path.write_text(path.read_text().replace('"preamble": 5', '"preamble": 9'))
    assert "preamble" in verify(load(path)).fault


def test_an_unknown_option_is_never_dropped(tmp_path):
    with pytest.raises(TypeError, match="preamble"):
        find(9, 3, preamble=5)
    save(find(9, 3, balanced=True), path := tmp_path / "table.json")
    path.write_text(path.read_text().replace('"balanced": true', '"preamble": 5'))
    assert "preamble" in verify(load(path)).fault


def test_each_constraint_has_its_keyword_and_its_flag():
    keywords = set(RadioOptions.__annotations__)
    constraints = (kind.keyword for kind in CONSTRAINTS)
    assert keywords == {"channels", "exclude", "mask", *MEASURE_KEYWORDS, *constraints}
    assert keywords <= {parameter.name for parameter in finding.find.params}


@pytest.mark.parametrize("count", [None, 2])
def test_the_engines_for_the_index_serve_no_other_measure(count):
    problem = table_problem(Request.of(14, 3, {"zone": 1}, count))
    with pytest.raises(InputError, match="does not support this way to count"):
        solve(problem, Effort("search"))
    assert solve(problem, Effort("construct")).status == "unknown"

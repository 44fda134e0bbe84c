from pathlib import Path

import pytest
from pysat.formula import CNF
from pysat.solvers import Minisat22

from pcdp_sat import find_set, save


def solved(path):
    with Minisat22(bootstrap_with=CNF(path)) as solver:
        return " ".join(map(str, solver.get_model())) if solver.solve() else None


@pytest.mark.parametrize("count", ["", "--count 2"])
def test_a_model_is_written_and_read_back(pcdp, count):
    request = f"encode 8 6 {count} --zone 1 --neighbours 1 --window 4 --index 4"
    pcdp(request, "--collisions", 2, "-o", "model.cnf")
    Path("solution").write_text(solved("model.cnf"))
    answer = pcdp(request, "--collisions", 2, "--model", "solution", "--format", "json").json
    assert answer["collisions"] <= 2
    assert answer["index"] <= 4
    pcdp(f"encode 8 6 {count} --zone 1 --neighbours 9 --collisions 8 -o loose.cnf")
    Path("solution").write_text(solved("loose.cnf"))
    false = pcdp(f"encode 8 6 {count} --zone 1 --neighbours 9 --collisions 7 --model solution")
    assert false.code == 1


@pytest.mark.parametrize("limit", ["", "--index 2"])
def test_a_bound_on_collisions_is_proved(pcdp, limit):
    answer = pcdp(
        f"find 5 4 --count 2 --zone 1 --neighbours 1 {limit} --format json --proof p.drat"
    )
    report = pcdp("check proof p.drat --format json").json
    assert (report["valid"], report["measure"]) == (True, answer.json["measure"])
    assert report["collisions_bound"] == answer.json["collisions_bound"]
    assert "lower_bound" not in report
    Path("p.cnf").write_text(Path("p.cnf").read_text().replace('"zone": 1', '"zone": 0'))
    assert pcdp("check proof p.drat").code == 1


def test_a_plan_has_both_bounds(pcdp):
    plan = pcdp("plan 240 40 --count 8 --zone 3 --format json").json
    assert (plan["lower_bound"], plan["collisions_bound"], plan["collisions"]) == (6, 0, 0)
    assert plan["measure"]["zone"] == 3
    assert "n = 12: collisions 0" in pcdp("plan 11:12 6 --count 2 --zone 2").out


@pytest.mark.parametrize("measure", ["--zone 0", "--neighbours 1 --window 5", ""])
@pytest.mark.parametrize("count", ["", "--count 3"])
def test_a_plot_shows_the_measure(pcdp, measure, count):
    pytest.importorskip("matplotlib")
    pcdp(f"find 12 6 {count} --zone 1 --time-limit 0 -o links.txt")
    assert pcdp(f"plot links.txt {measure} -o links.svg").code == 0
    shown = measure.replace("--", "").replace(" w", ", w") or "zone 1"
    assert f"({shown})" in Path("links.svg").read_text()


@pytest.mark.parametrize("measure", [{}, {"neighbours": 1}])
def test_a_plot_may_have_a_fixed_sequence_in_its_worst_pair(tmp_path, measure):
    pytest.importorskip("matplotlib")
    answer = find_set(4, channels=[0, 2, 4, 6], against=[[0, 0, 0, 7]], time_limit=0, **measure)
    save(answer, tmp_path / "links.svg")
    assert "fixed sequence 0" in (tmp_path / "links.svg").read_text()

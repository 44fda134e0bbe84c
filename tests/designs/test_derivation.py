"""How a design was made is data, whatever the words say."""

from dataclasses import asdict

import pytest

from pcdp_sat import Derivation, constructions, find, solve_grid


def test_only_a_search_in_this_run_depends_on_the_seed():
    assert find(23, 4, method="search", seed=5).derivation.seed == 5
    assert find(23, 4, method="search", key="phrase").derivation.depends_on_seed
    stored = find(100, 7, method="stored").derivation
    assert (stored.depends_on_seed, stored.first_found_by in stored.rule) == (False, True)
    assert not Derivation("(9, 3, 3)-PCDP", "tabu search, seed 5").depends_on_seed


@pytest.mark.parametrize("count", [None, 3])
def test_a_plan_says_whether_it_splits_blocks(count):
    plans = (next(constructions.plans(49, m, count=count, family="kumar")) for m in (7, 8))
    assert [plan.derivation.splits_blocks for plan in plans] == [False, True]


def test_the_fields_survive_json_and_a_store(tmp_path):
    inner = Derivation("a", "b", seed=0, first_found_by="c")
    outer = Derivation("d", "e", (inner,), splits_blocks=True)
    assert Derivation.from_dict(outer.to_dict()) == Derivation.from_dict(asdict(outer)) == outer
    (cell,) = solve_grid(23, 4, store=tmp_path / "grid.db", method="search", seed=5).cells
    assert cell.derivation.seed == 5

"""Who gets the time of a budget. A made-up search stands in where the clock would decide."""

from collections import Counter
from concurrent.futures import Future

import pytest

from pcdp_sat import find, solve_grid
from pcdp_sat.atlas import budget, turns
from pcdp_sat.atlas.cells import Cell, History
from pcdp_sat.atlas.grid import Grid
from pcdp_sat.atlas.places import Place
from pcdp_sat.atlas.pools import Pool
from pcdp_sat.atlas.store import Store
from pcdp_sat.atlas.turns import Outcome, Searcher, Turn
from pcdp_sat.support.effort import Effort


class Workshop:
    """One worker, whose turns find nothing, take no real time, and have a given promise."""

    def __init__(self, monkeypatch, rates):
        self.now, self.rates, self.given = 0, rates, Counter()
        monkeypatch.setattr(budget, "monotonic", lambda: self.now)

    def submit(self, _, turn):
        self.now += turn.seconds
        self.given[turn.place.n] += turn.seconds
        cell = turn.start or Cell(find(turn.place.n, turn.place.m, method="stored"))
        count, spent, promise = cell.history
        promise += self.rates[turn.place.n] * turn.seconds
        history = History(count + bool(turn.seconds), spent + turn.seconds, promise)
        future = Future()
        future.set_result(Outcome(cell._replace(history=history), turn.seconds, 0))
        return future

    def run(self, store, seconds):
        self.given.clear()
        grid, pool = Grid(sorted(self.rates), [3], [1]), Pool(lambda: 1, self.submit)
        list(budget.spend(seconds, grid, Searcher(Effort(), True), store, pool))
        return self.given


@pytest.fixture
def store():
    with Store(None, create=True) as opened:
        yield opened


def test_the_time_goes_to_the_cell_that_comes_nearest(monkeypatch, store):
    given = Workshop(monkeypatch, {83: 0, 89: 0.01, 95: 0.0001}).run(store, 100)
    assert given[89] > 75 > 12 > given[95] >= given[83] > 0
    assert given.total() == pytest.approx(100, abs=0.05)


def test_a_cell_that_only_promises_does_not_starve_the_rest(monkeypatch, store):
    given = Workshop(monkeypatch, {83: 1000, 89: 0.1}).run(store, 200)
    assert given[89] > given[83] / 2


def test_the_next_run_goes_on_from_the_store(monkeypatch, store):
    workshop = Workshop(monkeypatch, {83: 0, 89: 0.02})
    workshop.run(store, 20)
    assert workshop.run(store, 5).keys() == {89}
    assert store.get(Place(89, 3)).history.spent > 20


def test_a_budget_that_is_too_small_leaves_no_cell_out(monkeypatch, store):
    workshop = Workshop(monkeypatch, dict.fromkeys([83, 89, 95], 0))
    assert list(workshop.run(store, 0.01).values()) == [0.02, 0, 0]
    assert workshop.run(store, 0.03) == {89: 0.02, 95: 0.02}


def test_no_turn_of_a_cell_has_the_seed_of_an_earlier_one(monkeypatch):
    seeds, work_on = [], turns.work_on
    monkeypatch.setattr(turns, "work_on", lambda p, e: seeds.append(e.seed) or work_on(p, e))
    cell = None
    for seed in 7, 7, 6, 5, 7:
        cell = Searcher(Effort(seed=seed), True).search(Turn(Place(83, 3), cell, 0.01)).cell
    assert (seeds[0], len(set(seeds)), cell.history.turns) == (7, 5, 5)


def test_a_search_that_comes_near_has_more_promise():
    def promise(n, m):
        searcher = Searcher(Effort("search"), use_atlas=False)
        return searcher.search(Turn(Place(n, m), None, 0.5)).cell.history.promise

    assert promise(58, 5) > 10 * promise(179, 5)


def test_a_budget_ends_when_no_cell_is_open(tmp_path):
    result = solve_grid(range(20, 24), [4, 5], budget=3600, use_atlas=False)
    assert [visit.status for visit in result.visits] == ["optimal"] * 8
    assert not result.interrupted


def test_a_second_budget_adds_to_the_first(pcdp, tmp_path):
    histories = []
    for _ in range(2):
        assert pcdp("grid --n 83 --m 3 --budget 2 --store grid.db").code == 0
        with Store(tmp_path / "grid.db") as store:
            histories.append(store.get(Place(83, 3)).history)
    assert 0 < histories[0].turns < histories[1].turns
    assert 0 < histories[0].spent < histories[1].spent

import multiprocessing
import os
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from importlib.metadata import PackageNotFoundError
from pathlib import Path

import distributed
import oracles
import pytest

from pcdp_sat import solve_grid
from pcdp_sat.atlas import pools
from pcdp_sat.atlas.grid import Chains, Grid
from pcdp_sat.atlas.pools import local_pool
from pcdp_sat.atlas.store import Store
from pcdp_sat.atlas.turns import Searcher, take_turns
from pcdp_sat.support.effort import Effort

SLOW_GRID = "grid --n 40:60 --m 3:6 --no-atlas --time-limit 0.1 --store grid.db"


def rows():
    with suppress(sqlite3.Error), closing(sqlite3.connect("file:grid.db?mode=rw", uri=True)) as db:
        return set(db.execute("SELECT * FROM cells"))
    return set()


def test_a_grid_agrees_with_brute_force_and_searches_only_hard_cells(pcdp):
    summary = pcdp("grid --n 3:14 --m 2:13 --no-atlas --store grid.db --format json").json
    assert summary["cells"] == summary["optimal"] == len(rows()) == 89
    assert all(index == oracles.rho(n, m) for n, m, index, *_ in rows())
    assert summary["worked_on"] <= len({(n, n // m) for n, m, *_ in rows()}) + 12
    assert pcdp("grid --n 3:14 --m 2:13 --store grid.db --format json").json["worked_on"] == 0


def test_more_time_goes_to_open_cells_only(pcdp):
    line = "grid --n 83 --m 2:3 --no-atlas --store grid.db --format json --time-limit"
    assert [pcdp(line, seconds).json["worked_on"] for seconds in (0.1, 0.1, 0.2)] == [2, 0, 1]


@pytest.mark.usefixtures("posix_signals")
@pytest.mark.parametrize("stop", ["SIGKILL", "SIGINT"])
def test_a_stopped_run_resumes(pcdp, command, wait_until, stop):
    with subprocess.Popen(command(SLOW_GRID), stdout=subprocess.PIPE) as run:
        wait_until(lambda: len(rows()) >= 20)
        run.send_signal(getattr(signal, stop))
        run.communicate(timeout=60)  # returns once the workers have let go of the pipe too
    assert run.returncode == {"SIGKILL": -9, "SIGINT": 130}[stop]
    finished = rows()
    assert len(finished) < 84
    assert pcdp(SLOW_GRID, "--format", "json").json["worked_on"] <= 84 - len(finished)
    assert len(rows()) == 84
    # A cell that inherited its design from fewer blocks may since have got a better one.
    indices = {(n, m): index for n, m, index, *_ in rows()}
    for n, m, index, *_ in finished - rows():
        assert indices[n, m] <= (n if index is None else index)


def test_two_runs_share_a_store(pcdp, command):
    with subprocess.Popen(command(SLOW_GRID), stdout=subprocess.DEVNULL) as other:
        assert pcdp(SLOW_GRID).code == 0
    assert (other.returncode, len(rows())) == (0, 84)


class CrashingSearcher(Searcher):
    def search(self, turn):
        if turn.place.n == 7:
            os._exit(1)
        if turn.place.n == 9:
            raise RuntimeError("a bug")
        return super().search(turn)


def test_a_crash_costs_one_cell(tmp_path):
    with Store(tmp_path / "grid.db", create=True) as store, local_pool(2) as pool:
        chains = Chains(Grid(range(5, 13), [3], [1]), store, lambda _: 10)
        visits = list(take_turns(chains, CrashingSearcher(Effort(), True), store, pool))
        assert sorted(visit.n for visit in visits if visit.error) == [7, 9]
        assert [cell.answer.n for cell in store.cells()] == [5, 6, 8, 10, 11, 12]


def local_cluster(workers, **options):
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
        **options,
    )


def test_a_cluster_says_what_it_lacks(pcdp, monkeypatch):
    monkeypatch.setattr(pools, "_PATIENCE_SECONDS", 3)
    with local_cluster(0) as cluster:
        result = pcdp(SLOW_GRID, "--scheduler", cluster.scheduler_address)
        assert (result.code, "no workers" in result.err) == (4, True)
        monkeypatch.setattr(pools, "version", lambda _: "1.0")
        result = pcdp(SLOW_GRID, "--scheduler", cluster.scheduler_address)
        assert (result.code, "versions of distributed differ" in result.err) == (4, True)


def test_a_lost_scheduler_is_no_verdict(pcdp, command, wait_until):
    with local_cluster(1) as cluster:
        line = command(f"{SLOW_GRID} --scheduler {cluster.scheduler_address}")
        run = subprocess.Popen(line, stderr=subprocess.PIPE, text=True)
        wait_until(rows)
    cause, changed = run.communicate()[1].splitlines()
    assert (run.returncode, "Dask" in cause, "changed grid.db" in changed) == (4, True, True)


def test_the_scheduler_needs_pcdp_too(pcdp, monkeypatch):
    def lacks_it(*_):
        raise PackageNotFoundError

    monkeypatch.setattr(distributed.Client, "run_on_scheduler", lacks_it)
    with local_cluster(1) as cluster:
        result = pcdp(SLOW_GRID, "--scheduler", cluster.scheduler_address)
    assert (result.code, "none on the scheduler" in result.err) == (4, True)


def test_a_cluster_takes_sets_and_a_budget(pcdp):
    with local_cluster(1) as cluster:
        line = "grid --n 11:12 --m 3:4 --count 1,4 --budget 2 --store grid.db --format json"
        result = pcdp(line, "--scheduler", cluster.scheduler_address)
    assert (result.code, result.json["cells"], len(rows())) == (0, 8, 8)


def test_a_visit_unpacks_as_it_did_when_released():
    (visit,) = solve_grid(5, 5, count=2).visits
    assert (*visit, visit.count) == (5, 5, "optimal", True, "", 2)


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import pcdp_sat\nprint([c.index for c in pcdp_sat.solve_grid([7, 9], 3).cells])"
    )
    assert subprocess.check_output([sys.executable, script], text=True) == "[2, 3]\n"


@pytest.mark.usefixtures("posix_signals")
def test_a_cluster_survives_a_killed_worker(pcdp, command, wait_until):
    with local_cluster(2) as cluster:
        line = f"{SLOW_GRID} --scheduler {cluster.scheduler_address}"
        with subprocess.Popen(command(line)) as run:
            wait_until(lambda: len(rows()) >= 10)
            os.kill(cluster.workers[0].pid, signal.SIGKILL)
            assert len(rows()) < 84
        assert (run.returncode, len(rows())) == (0, 84)
    assert pcdp("table --store grid.db").code == 0


@pytest.mark.parametrize(
    "ranges",
    [
        "--n 9:3",
        "--n 0:5",
        "--n 3:5 --m 7:9",
        "--n 1:99999",
        "--n x",
        "--n 9 --count 0",
        "--n 9 --count 2.5",
        "--n 9 --count 5000",
        "--n 9 --budget 0",
        "--n 9 --budget nan",
        "--n 9 --budget 5 --method construct",
        "--n 9 --budget 5 --time-limit 0",
    ],
)
def test_a_bad_grid_makes_no_store(pcdp, ranges):
    assert pcdp(f"grid {ranges} --store grid.db").code == 2
    assert not Path("grid.db").exists()


def test_a_process_of_the_caller_is_left_alone():
    bystander = multiprocessing.get_context("spawn").Process(target=time.sleep, args=(600,))
    solve_grid(9, 3, progress=lambda _: bystander.start())
    try:
        bystander.join(0.2)
        assert multiprocessing.active_children() == [bystander]
    finally:
        bystander.kill()
        bystander.join()


def test_a_grid_runs_inside_a_pool():
    script = "[c.index for c in __import__('pcdp_sat').solve_grid(range(9, 12), 3).cells]"
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(eval, (script,)) == [3, 3, 3]

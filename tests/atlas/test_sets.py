"""Grids, stores and tables of sets."""

import csv
import json
import random
import shutil
import signal
import sqlite3
import subprocess
from contextlib import closing, suppress
from dataclasses import replace
from itertools import product
from pathlib import Path

import oracles
import pytest

from pcdp_sat import (
    Bound,
    Derivation,
    InputError,
    check_atlas,
    find_set,
    load_cells,
    merge_stores,
    save,
    solve_grid,
)
from pcdp_sat.atlas.cells import Cell
from pcdp_sat.atlas.places import Place
from pcdp_sat.atlas.store import Store


def rows_of(cell):
    return cell.design.array.reshape(-1, cell.n).tolist()


def assert_monotone(cells):
    for cell in cells:
        rows = rows_of(cell)
        assert (len(rows), len(set(sum(rows, [])))) == (cell.count, cell.m)  # noqa: RUF017
        assert oracles.set_index(rows) == cell.index
    for a, b in product(cells, repeat=2):
        if a.n == b.n and a.m <= b.m and a.count >= b.count:
            assert a.index >= b.index, (a, b)


@pytest.fixture(scope="module")
def sets(tmp_path_factory):
    path = tmp_path_factory.mktemp("sets") / "sets.db"
    solve_grid([9, 14], range(2, 6), count=[1, 2, 4], store=path, time_limit=0.1)
    return path


def test_a_grid_of_sets_agrees_with_brute_force():
    cells = solve_grid(range(2, 6), range(1, 4), count=[1, 2], time_limit=60).cells
    assert len(cells) == 22
    for cell in cells:
        tables = product(product(range(cell.m), repeat=cell.n), repeat=cell.count)
        full = (rows for rows in tables if len(set(sum(rows, ()))) == cell.m)
        assert (cell.status, cell.index) == ("optimal", min(map(oracles.set_index, full)))


def test_a_set_settles_the_cells_with_fewer_sequences_or_more_channels():
    result = solve_grid(13, range(7, 14), count=range(2, 7), time_limit=0.2)
    assert all(cell.status == "optimal" or cell.m < 13 for cell in result.cells)
    assert sum(visit.searched for visit in result.visits) < len(result.cells) / 2
    assert_monotone(result.cells)


@pytest.mark.parametrize("seed", range(5))
def test_a_store_is_monotone_in_whatever_order_it_is_filled(seed):
    rng = random.Random(seed)
    places = [Place(12, m, count) for m in range(2, 9) for count in (1, 2, 3)] * 2
    with Store(None, create=True) as store:
        for place in rng.sample(places, len(places)):
            hops = [*range(place.m), *rng.choices(range(place.m), k=12 * place.count - place.m)]
            rng.shuffle(hops)
            rows = [hops[i : i + 12] for i in range(0, len(hops), 12)]
            design = place.design(rows if place.is_set else hops)
            store.save(Cell(place.answer(design, Derivation("", "a shuffle"))))
        assert_monotone([cell.answer for cell in store.cells()])


@pytest.mark.usefixtures("posix_signals")
def test_a_killed_grid_of_sets_resumes(pcdp, command, wait_until):
    def stored():
        with suppress(sqlite3.Error), closing(sqlite3.connect("file:g.db?mode=rw", uri=True)) as db:
            return db.execute("SELECT count(*) FROM cells").fetchone()[0]
        return 0

    line = "grid --n 30:33 --m 3:8 --count 2,4,8 --time-limit 0.1 --store g.db --format json"
    with subprocess.Popen(command(line), stdout=subprocess.PIPE) as run:
        wait_until(lambda: stored() >= 10)
        run.send_signal(signal.SIGKILL)
        run.communicate(timeout=60)
    finished = len(load_cells("g.db", count=None))
    assert pcdp(line).json["worked_on"] <= 72 - finished
    assert_monotone(cells := load_cells("g.db", count=None))
    assert len(cells) == 72


def test_a_table_has_single_sequences_unless_it_is_given_counts(pcdp, sets):
    def counts(*options):
        lines = pcdp("table --format jsonl --store", sets, *options).out.splitlines()
        return [json.loads(line)["count"] for line in lines]

    assert (counts(), counts("--count", "4,2")) == ([1] * 8, [2, 4] * 8)
    assert "--count 1,2,4" in pcdp("table --count 2,3 --store", sets).err
    assert "count" not in pcdp("table --store", sets).out.split()


@pytest.mark.parametrize("suffix", ["csv", "json", "jsonl", "html"])
@pytest.mark.parametrize("counts", ["4", "1,2,4"])
def test_every_table_verifies(pcdp, sets, suffix, counts):
    assert pcdp(f"table --count {counts} -o cells.{suffix} --store", sets).code == 0
    result = pcdp(f"verify cells.{suffix}")
    assert result.code == 0, result.out + result.err


@pytest.mark.parametrize("suffix", ["txt", "tex"])
def test_a_summary_is_read_with_its_counts(pcdp, sets, suffix):
    pcdp(f"table --count 1,4 -o cells.{suffix} --store", sets)
    assert "holds no design (its status is found or optimal)" in pcdp(f"verify cells.{suffix}").err


def test_a_false_set_in_a_table_is_caught(pcdp, sets):
    (row,) = csv.DictReader(
        pcdp("table --n 9 --m 3 --count 2 --format csv --store", sets).out.splitlines()
    )
    first, second = ([*map(int, hops.split())] for hops in row["sequence"].split("/"))
    assert oracles.set_index([first, second]) == int(row["index"])
    row["sequence"] = " / ".join([" ".join(map(str, first))] * 2)
    Path("cells.csv").write_text(",".join(row) + "\n" + ",".join(f'"{v}"' for v in row.values()))
    assert pcdp("verify cells.csv").code == 1


def test_a_grid_is_laid_out_for_each_count(pcdp, sets):
    lines = pcdp("table --n 9 --m 3 --count 1,2 --grid --store", sets).out.splitlines()
    assert lines == ["n \\ m (count 1),3", "9,3", "n \\ m (count 2),3", "9,3"]
    assert pcdp("table --count 2,4 --grid -o grid.tex --store", sets).code == 0
    assert [f"$K = {k}$" in Path("grid.tex").read_text() for k in (1, 2, 4)] == [False, True, True]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("layout", ["", "--grid"])
def test_the_latex_compiles(pcdp, sets, layout):
    pcdp(f"table --count 2,4 {layout} -o cells.tex --store", sets)
    Path("main.tex").write_text(
        r"\documentclass{article}\usepackage{longtable}\begin{document}\input{cells}\end{document}"
    )
    subprocess.run(["pdflatex", "-halt-on-error", "main.tex"], check=True, capture_output=True)


@pytest.mark.parametrize(
    ("options", "message"),
    [("--count 2,4 --format svg", "one count"), ("--count 2 --format atlas", "no sets")],
)
def test_a_format_that_cannot_show_the_sets_says_so(pcdp, sets, options, message):
    result = pcdp(f"table {options} --store", sets)
    assert (result.code, message in result.err) == (2, True)


@pytest.mark.parametrize("look_up", [load_cells, check_atlas])
def test_the_atlas_has_no_sets(look_up):
    with pytest.raises(InputError, match="no sets"):
        look_up(n=9, count=[1, 2])


def test_sets_are_merged_and_checked(pcdp, sets):
    pcdp("grid --n 9 --m 2:6 --count 3 --time-limit 0 --store own.db")
    assert pcdp("merge --store own.db", sets).code == 0
    assert_monotone(load_cells("own.db", count=None))
    assert pcdp("check atlas --store own.db --format json").json["cells"] == 29
    assert pcdp("check atlas --store own.db --count 3 --format json").json["cells"] == 5


@pytest.mark.parametrize(
    ("n", "m", "bound", "holds"),
    [
        (8, 2, Bound(5, "sat", ""), True),
        (9, 3, Bound(4, "sat", ""), False),
        (14, 3, Bound(6, "quotient", "", (2,)), False),
    ],
)
def test_a_bound_on_a_set_is_proved_again(pcdp, n, m, bound, holds):
    unsolved = replace(find_set(n, m, 2, time_limit=0), design=None, derivation=None, bound=bound)
    with Store(Path("claim.db"), create=True) as store:
        store.save(Cell(unsolved, 1))
    assert pcdp("check atlas --store claim.db").code == (0 if holds else 1)
    assert pcdp("merge claim.db --store all.db").code == (0 if holds else 2)


def test_a_large_set_is_read_back_from_csv(pcdp):
    save([find_set(251, 251, 200)], "large.csv")
    assert pcdp("verify large.csv").code == 0


def test_cells_are_drawn_in_any_order(sets, tmp_path):
    save(load_cells(sets, count=2)[::-1], tmp_path / "reversed.svg")
    assert "K = 2" in (tmp_path / "reversed.svg").read_text()


def test_one_store_is_merged_without_a_list(sets, tmp_path):
    assert merge_stores(sets, tmp_path / "all.db").cells == 24


def test_the_summary_counts_a_design_that_a_cell_took_over_later(tmp_path):
    store = tmp_path / "grid.db"

    def fill_in(visit):
        assert visit.status == "unknown"
        with Store(store) as opened:
            opened.save(Cell(find_set(300, 7, 2, time_limit=0)))

    result = solve_grid(300, 7, store=store, method="stored", progress=fill_in)
    assert [visit.status for visit in result.visits] == ["found"]

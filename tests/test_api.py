"""Python reaches what the commands do."""

from dataclasses import replace
from functools import partial

import pytest

import pcdp_sat
from pcdp_sat import InputError, find, find_ingredient, find_set, find_system, load, save, verify


@pytest.mark.parametrize(
    ("make", "line", "suffixes"),
    [
        (lambda: find(21, 7, exclude=[2]), "find 21 7 --exclude 2", "txt json csv h tex sage g"),
        (lambda: find_set(7, 7, 3), "find 7 7 --count 3", "txt json csv h tex sage g"),
        (lambda: find_ingredient("hdm", 20), "ingredient hdm 20", "txt json jsonl tex sage g"),
        (lambda: find_system(25, 2, 3), "sync find 25 2 --index 3", "txt json"),
    ],
)
def test_save_writes_what_the_command_does(pcdp, tmp_path, make, line, suffixes):
    answer = make()
    assert verify(answer).valid
    for suffix in suffixes.split():
        save(answer, path := tmp_path / f"python.{suffix}")
        pcdp(line, "-o", f"command.{suffix}")
        assert path.read_text() == (tmp_path / f"command.{suffix}").read_text()
        report = verify(load(path))
        assert (report.valid, report.index) == (True, verify(answer).index), report


def test_a_table_changes_its_format(tmp_path):
    save([11, 15, 11, 20], tmp_path / "a.h")
    save(load(tmp_path / "a.h"), tmp_path / "a.csv")
    assert list(load(tmp_path / "a.csv")) == [11, 15, 11, 20]


def test_a_failure_is_saved_only_to_a_new_file(tmp_path):
    save(find(9, 3), path := tmp_path / "kept.json")
    with pytest.raises(InputError, match="left as it is"):
        save(find(6, 2, index=3), path)
    assert load(path).design.n == 9


def test_verify_checks_the_claims_of_an_answer():
    assert not verify(replace(find(83, 3, method="stored"), status=pcdp_sat.Status.OPTIMAL))
    with pytest.raises(InputError, match="no design"):
        verify(find(6, 2, index=3))


def test_grids_and_stores(tmp_path):
    store = tmp_path / "grid.db"
    result = pcdp_sat.solve_grid(range(13, 15), [2, 4], store=store)
    assert [cell.index for cell in result.cells] == [7, 3, 8, 3]
    assert pcdp_sat.merge_stores([store], tmp_path / "all.db").cells == 4
    assert pcdp_sat.load_cells(tmp_path / "all.db", n=14) == result.cells[2:]
    assert pcdp_sat.check_atlas(store).cells == 4
    save(result.cells, tmp_path / "grid.csv", grid=True)
    assert (tmp_path / "grid.csv").read_text().endswith("14,8,3\n")


@pytest.mark.parametrize(
    "search",
    [
        lambda **options: find(23, 4, **options),
        lambda **options: find_set(9, 4, 2, index=4, **options),
        lambda **options: find_ingredient("cdm", 15, **options),
        lambda **options: find_system(25, 2, 3, **options),
    ],
)
def test_progress_and_ctrl_c_work_alike_for_every_problem(search):
    def interrupt(_):
        raise KeyboardInterrupt

    seen = []
    answer = search(method="search", time_limit=60, progress=seen.append)
    assert (seen[0].status, seen[-1].status) == ("unknown", answer.status)
    assert search(method="search", progress=interrupt).interrupted


@pytest.mark.parametrize("mask", [0x16, "16", "0x1_6"])
def test_a_mask_picks_the_channels(pcdp, mask):
    assert set(find(9, mask=mask).hops) == {1, 2, 4}
    assert set(find(9, channels=range(11, 16), mask=mask, exclude=[11, 12]).hops) == {13, 15}
    assert {hop for row in find_set(5, count=2, mask=mask).hops for hop in row} == {1, 2, 4}
    hops = [10, 20, 30, 40, 50, 20]
    assert set(pcdp_sat.improve(hops, mask=mask, repair=True).hops) == {20, 30, 50}
    assert "channel 10 is used" in verify(hops, mask=mask).fault
    assert pcdp_sat.encode("pcdp", 6, mask=mask).text() == pcdp("encode 6 --mask 16").out


@pytest.mark.parametrize("mask", [0, -1, True, 1.5, "0b2x", 0x10])
def test_a_senseless_mask_is_refused(mask):
    with pytest.raises(InputError, match="mask"):
        find(9, channels=[1, 2, 3], mask=mask)


@pytest.mark.parametrize("function", [partial(find, 9, 3), partial(verify, [0, 1, 2])])
@pytest.mark.parametrize(
    "option",
    [{"channels": "123"}, {"channels": 3}, {"exclude": 1}, {"sizes": 3}, {"pins": [(0, 1)]}],
)
def test_an_option_of_the_wrong_shape_is_refused(function, option):
    with pytest.raises(InputError, match=f"{next(iter(option))} must be a"):
        function(**option)


def test_a_matrix_takes_no_radio_option():
    with pytest.raises(InputError, match="not for a cdm"):
        pcdp_sat.encode("cdm", 5, balanced=True)

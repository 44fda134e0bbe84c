import json

import oracles
import pytest

from pcdp_sat import InputError, find_ingredient

NONE = [("cdm", 9), ("pdm", 5), ("pdm", 6)]


def rows_of(*arguments, **options):
    return find_ingredient(*arguments, time_limit=120, **options).matrix.rows.tolist()


@pytest.mark.parametrize("method", ["sat", "cpsat", "search", "construct", "stored"])
@pytest.mark.parametrize("n", [8, 12])
def test_extendible_pdms(method, n):
    assert oracles.is_extendible_pdm(rows_of("pdm", n, method=method), n)


@pytest.mark.parametrize("n", [7, 9, 72])
def test_pdms_of_odd_order_and_with_a_filled_hole(n):
    assert oracles.is_extendible_pdm(rows_of("pdm", n, method="search" if n > 9 else "auto"), n)


@pytest.mark.parametrize(
    ("method", "n", "hole", "rows"),
    [
        ("search", 27, 0, 4),
        ("search", 32, 2, 4),
        ("search", 54, 2, 4),
        ("search", 60, 2, 4),
        ("search", 11, 0, 5),
        ("search", 12, 2, 3),
        ("search", 6, 0, 2),
        ("search", 1, 0, 4),
        ("sat", 7, 0, 5),
        ("cpsat", 10, 2, 4),
        ("auto", 135, 0, 4),
        ("auto", 11, 0, 7),
        ("auto", 100, 4, 3),
        ("auto", 6, 6, 4),
    ],
)
def test_difference_matrices(method, n, hole, rows):
    matrix = rows_of("hdm" if hole else "cdm", n, hole=hole, rows=rows, method=method)
    assert len(matrix) == rows
    assert not any(matrix[0])
    assert oracles.is_difference_matrix(matrix, n, hole)


def test_the_tables_have_no_holes():
    def answer(kind, n):
        return find_ingredient(kind, n, method="construct")

    for n in range(5, 256, 2):
        found = answer("cdm", n).matrix
        assert n == 9 or oracles.is_difference_matrix(found.rows.tolist(), n)
    for n in range(8, 257, 2):
        found = answer("hdm", n).matrix
        assert oracles.is_difference_matrix(found.rows.tolist(), n, found.hole)
    for n in range(7, 513):
        assert oracles.is_extendible_pdm(answer("pdm", n).matrix.rows.tolist(), n)
    assert {find_ingredient(*r, method="stored").status for r in NONE} == {"impossible"}


@pytest.mark.parametrize("method", ["auto", "search", "sat", "cpsat"])
@pytest.mark.parametrize("n", [3, 9, 100])
def test_cdms_that_do_not_exist(method, n):
    assert find_ingredient("cdm", n, method=method, time_limit=120).status == "impossible"


@pytest.mark.parametrize("method", ["search", "sat"])
def test_a_time_out_is_unknown(method):
    assert find_ingredient("hdm", 36, hole=2, method=method, time_limit=0.05).status == "unknown"


@pytest.mark.parametrize(
    ("kind", "n", "options"),
    [
        ("hdm", 10, {"hole": 4}),
        ("cdm", 0, {}),
        ("pdm", 2, {}),
        ("cdm", 999, {"method": "search"}),
        ("cdm", 999, {"method": "sat"}),
    ],
)
def test_refusals(kind, n, options):
    with pytest.raises(InputError):
        find_ingredient(kind, n, **options)


@pytest.mark.parametrize("form", ["text", "json", "jsonl"])
def test_a_table_is_written_and_verified(pcdp, form):
    assert pcdp(f"ingredient cdm 5:9 --format {form} -o table").code == 0
    lines = pcdp("verify table --format jsonl").out.splitlines()
    assert [json.loads(line)["object"] for line in lines] == ["(5,4,1)-CDM", "(7,4,1)-CDM"]


@pytest.mark.parametrize("command", ["ingredient", "encode"])
def test_a_pdm_has_three_rows(pcdp, command):
    assert [pcdp(f"{command} pdm 12 --rows {rows}").code for rows in (3, 4, 5)] == [0, 2, 2]


def test_the_rows_that_are_stamped_are_those_of_the_matrix(pcdp):
    for kind in "cdm 7", "hdm 8", "pdm 12":
        record = pcdp(f"ingredient {kind} --format json").json
        assert record["rows"] == len(record["matrix"])
        assert f"rows={record['rows']}" in pcdp(f"ingredient {kind}").out

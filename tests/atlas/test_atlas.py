import csv
import json

import oracles
import pytest

from pcdp_sat import load_cells
from pcdp_sat.shipped.files import instance_path
from pcdp_sat.writing.cells import atlas_entries


@pytest.fixture(scope="module")
def atlas():
    return {(cell.n, cell.m): cell for cell in load_cells()}


def test_every_cell_has_a_design(atlas):
    assert len(atlas) == 254 * 255 // 2
    assert all(cell.design.m == m and cell.derivation for (_, m), cell in atlas.items())


def test_two_and_three_blocks_are_settled(atlas):
    """Binary sequences meet the parity bound up to length 36, except at 27."""
    for n in range(3, 37):
        expected = 15 if n == 27 else n // 2 + (n % 4 in (1, 2))
        assert (atlas[n, 2].status, atlas[n, 2].index) == ("optimal", expected)
    for n in range(4, 50):
        assert (atlas[n, 3].status, atlas[n, 3].index) == (
            "optimal",
            n // 3 + (n in range(14, 50, 3) and n != 26),
        )


def test_few_cells_are_open(atlas):
    gaps = [c.index - c.lower_bound for (n, m), c in atlas.items() if m >= 3 and n <= 100]
    assert (len(gaps), max(gaps)) == (4753, 1)
    assert sum(gaps) <= 88
    lengths = [n for (n, _), cell in atlas.items() if cell.status != "optimal"]
    assert min(lengths) > 50
    assert len(lengths) <= 1450


def test_the_file_holds_nothing_that_can_be_derived(atlas):
    stored = instance_path("atlas.jsonl").read_text().splitlines()[1:]
    assert len(stored) == len(list(atlas_entries(atlas.values())))


def test_the_audit_proves_the_bounds_again(pcdp):
    result = pcdp("check atlas --n 3:22 --format json")
    assert (result.code, result.json["cells"]) == (0, 210)


def test_the_audit_names_the_slow_proofs_that_it_leaves_out(pcdp):
    result = pcdp("check atlas --n 47:51 --m 2:3 --format json")
    assert result.code == 0
    assert result.json["left_out"] == ["cell (47, 3): the three-blocks proof of 16 was not run"]


def test_the_table_formats_agree(pcdp):
    def table(form):
        return pcdp(f"table --n 13:14 --m 2:4 --format {form}").out

    cells = list(map(json.loads, table("jsonl").splitlines()))
    assert [oracles.index_of(cell["sequence"]) for cell in cells] == [7, 4, 3, 8, 5, 3]
    assert json.loads(table("json"))["cells"] == cells
    assert [int(row["index"]) for row in csv.DictReader(table("csv").splitlines())] == [
        7,
        4,
        3,
        8,
        5,
        3,
    ]
    assert "14 & 3 & 5 & 5 & optimal & quotient" in table("latex")
    assert table("text").splitlines()[5].split() == ["14", "3", "5", "5", "optimal", "quotient"]
    pcdp("table --n 13:14 -o cells.jsonl")
    assert pcdp("verify cells.jsonl").code == 0

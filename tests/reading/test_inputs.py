"""Each file in tests/inputs stands for a kind of file."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import oracles
import pytest

from pcdp_sat import InputError, find_ingredient, load, verify


@pytest.fixture
def measured(pcdp, inputs):
    def run(line, *more):
        name, *options = line.split()
        return pcdp("verify", inputs / name, *options, *more)

    return run


@pytest.mark.parametrize(
    ("lines", "figures"),
    [
        ("region_if0.h --name route; region_ifdef.h --name route --undefine AREA_NORTH", (8, 4, 4)),
        (
            "region_ifdef.h --name route --define AREA_NORTH; same_key.json --name north.order; "
            "local_after_blocks.c --name route; one_row_perm.h; in_namespace.cpp; "
            "region_ifdef.h --line 2",
            (6, 6, 0),
        ),
        (
            "ifdef_inside.h --define AREA_NORTH; ifdef_inside.h --undefine AREA_NORTH; "
            "register_bytes.h --as tuples",
            (4, 4, 0),
        ),
        ("repeated.py", (12, 3, 12)),
        ("repeat.rs", (12, 1, 12)),
        ("family.txt", (15, 5, 3)),
        ("family.txt --as set; family.h", (5, 5, 1)),
        ("family_disjoint.h --as set", (4, 8, 0)),
        (
            "modulo.c; code_after.c; macro_args.h; with_dict.py; typed.rs; route.npy; "
            "other_array_symbolic.h --name route; script.m --name route; typed_array.cpp",
            (6, 5, 1),
        ),
        ("in_function.go --name order", (6, 4, 2)),
        ("block.yaml; flow_more.yaml; wrapped.h", (4, 3, 1)),
        ("rom_hex.mem", (4, 3, 1)),
        ("magma_indexed.txt", (9, 3, 3)),
        ("wrapped_log.txt", (12, 9, 2)),
        ("concat.py", (5, 4, 1)),
    ],
)
def test_figures_by_suffix_and_by_content(pcdp, inputs, lines, figures):
    for name, *options in map(str.split, lines.split("; ")):
        Path("unnamed").write_bytes((inputs / name).read_bytes())
        paths = [inputs / name]
        if not name.endswith(".mem"):  # a memory image is known only by its suffix
            paths.append("unnamed")
        for path in paths:
            result = pcdp("verify", path, *options, "--format", "json")
            assert result.code == 0, (name, result)
            assert tuple(result.json[key] for key in ("n", "m", "index")) == figures, name


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("region_ifdef.h --name route", 2, "--define AREA_NORTH"),
        ("ifdef_inside.h", 2, "--undefine AREA_NORTH"),
        ("same_key.json", 2, "--name north.order"),
        ("same_key.json", 2, "(south.order, line 2: 8 values)"),
        ("local_after_blocks.c", 2, "--name pins"),
        ("other_array_symbolic.h --name beacon", 2, "FRAME_SLOTS"),
        ("register_bytes.h", 2, "--as tuples"),
        ("huge_ranges.g", 2, "limit"),
        ("no_table.h", 2, "has no array"),
        ("rom.v", 2, "Verilog"),
        ("family.txt", 0, "--as set"),
        ("family_disjoint.h", 0, "2 blocks"),
        ("family_disjoint.h", 0, "--as set"),
        ("wrapped.h", 0, "taking the arguments of TO_REG"),
        ("stride.txt --channels 1:10", 0, "2, 4, 6, 8, 10"),
        ("cdm7_broken.txt --as cdm", 1, "invalid"),
        ("cdm7_rows.txt --as cdm", 0, "(7,4,1)-CDM"),
        ("cdm7_columns.txt --as cdm", 0, "(7,4,1)-CDM"),
    ],
)
def test_messages(measured, line, code, words):
    result = measured(line)
    assert result.code == code
    assert words in result.out + result.err


def test_unequal_lengths_are_compared_over_their_common_period(measured, inputs):
    result = measured("five.txt --format json", inputs / "four.txt").json
    expected = max(len(oracles.hits([0, 2, 4, 1, 3] * 4, [0, 2, 1, 3] * 5, g)) for g in range(20))
    assert (result["common_period"], result["cross_correlation"]) == (20, expected)


def test_too_long_a_common_period_is_refused(pcdp):
    for n in 9973, 9967:
        Path(str(n)).write_text(" ".join(map(str, range(n))))
    assert "common period" in pcdp("verify 9973 9967").err


@pytest.mark.parametrize(("kind", "n"), [("cdm", 15), ("hdm", 20), ("hdm", 30), ("pdm", 12)])
@pytest.mark.parametrize(
    "written",
    [
        str,
        lambda rows: "\n".join(f"[{' '.join(map(str, row))}]" for row in rows),
        lambda rows: "M = [" + ";\n".join(" ".join(map(str, row)) for row in rows) + "];",
        lambda rows: (
            r"\begin{pmatrix}"
            + r" \\ ".join(" & ".join(map(str, r)) for r in rows)
            + r"\end{pmatrix}"
        ),
    ],
)
def test_matrices_from_other_tools_either_way_round(tmp_path, kind, n, written):
    matrix = find_ingredient(kind, n).matrix
    for rows in matrix.rows.tolist(), matrix.rows.T.tolist():
        (tmp_path / "matrix").write_text(written(rows))
        assert str(verify(load(tmp_path / "matrix", layout=kind)).subject) == str(matrix)
        rows[1][1] = rows[1][2]
        (tmp_path / "matrix").write_text(written(rows))
        assert not verify(load(tmp_path / "matrix", layout=kind))


def test_numpy_arrays(tmp_path):
    path = tmp_path / "array.npy"
    np.save(path, np.array([902.3, 902.5], np.float32))
    assert list(map(str, load(path))) == ["902.3", "902.5"]
    np.save(path, np.array([[0, 1, 2, 3], [0, 2, 1, 3]]).T)
    assert list(load(path, column="all")) == [[0, 1, 2, 3], [0, 2, 1, 3]]
    np.save(path, np.array([{}], object))
    with pytest.raises(InputError, match="not plain numbers"):
        load(path)


def test_a_parser_loads_only_when_it_is_needed(inputs):
    script = "import sys, pcdp_sat; pcdp_sat.load(sys.argv[1]); print(*sys.modules)"
    parsers = {
        "yaml",
        "python_calamine",
        *(f"tree_sitter_{x}" for x in ("go", "rust")),
    }
    for name, needed in (
        ("five.txt", set()),
        ("modulo.c", set()),
        ("typed.rs", {"tree_sitter_rust"}),
    ):
        loaded = subprocess.check_output([sys.executable, "-c", script, inputs / name], text=True)
        assert parsers & set(loaded.split()) == needed

"""Matrices with pcdp's claims beside them, and bare ones as a paper prints them."""

import numpy as np
import oracles
import pytest

from pcdp_sat import verify

CDM = [[r * x % 5 for x in range(5)] for r in range(5)]
HDM = [[0, 0, 0, 0, 0, 0], [1, 2, 3, 5, 6, 7], [2, 1, 6, 7, 3, 5], [3, 7, 1, 6, 5, 2]]
PDM = [[2, 3, 5, 6, 4], [1, 6, 7, 3, 4], [7, 1, 6, 5, 4]]


def turned(rows):
    return np.transpose(rows).tolist()


def test_the_examples_meet_the_definitions():
    assert oracles.is_difference_matrix(CDM, 5)
    assert oracles.is_difference_matrix(HDM, 8, hole=2)
    assert oracles.is_extendible_pdm(PDM, 8)


@pytest.mark.parametrize(
    ("kind", "rows", "claims", "pattern"),
    [
        ("cdm", CDM[:4], {"n": 5}, "valid$"),
        ("cdm", CDM[:4], {}, "invalid.*n must"),
        ("cdm", CDM, {"n": 5}, "invalid.*5 rows, not 4"),
        ("cdm", CDM, {"n": 5, "rows": 5}, "valid$"),
        ("cdm", CDM[:4], {"n": 5, "status": "impossible"}, "invalid.*status"),
        ("cdm", CDM[:4], {"n": 5, "kind": "hdm"}, "invalid.*kind"),
        ("cdm", CDM[:4], {"n": 5, "times": 2}, "invalid.*times"),
        ("cdm", [[0.5]], {"n": 5}, "invalid.*the matrix"),
        ("hdm", HDM, {"n": 8, "hole": 2}, "valid$"),
        ("hdm", [], {"n": 2, "hole": 2}, "valid$"),
        ("hdm", [], {"n": 2, "hole": 2, "status": "unknown"}, "valid$"),
        ("cdm", [], {"n": 5}, r"invalid.*found.*no \(5,4,1\)"),
        ("cdm", [], {"n": 5, "status": "unknown"}, "valid$"),
        ("cdm", [], {"n": 6, "status": "impossible"}, "valid$"),
        ("cdm", [], {"n": 9, "status": "impossible"}, "valid$"),
        ("cdm", [], {"n": 7, "status": "impossible"}, "invalid.*there is one"),
        ("pdm", [], {"n": 8, "status": "impossible"}, "invalid.*there is one"),
        ("cdm", [], {"n": 15, "rows": 9, "status": "impossible"}, r"valid: not confirmed.*\(15,9"),
    ],
)
def test_claims_about_a_matrix(says, kind, rows, claims, pattern):
    says(pattern, kind, rows, {"kind": kind} | claims)


@pytest.mark.parametrize(
    ("kind", "rows", "name", "remarks"),
    [
        ("cdm", CDM, "(5,5,1)-CDM", []),
        ("cdm", CDM[1:3], "homogeneous (5,2,1)-CDM", []),
        ("cdm", [[0, 0], [0, 1]], "(2,2,1)-CDM", []),
        ("cdm", turned(CDM[:3]), "(5,3,1)-CDM", ["column"]),
        ("cdm", [[5, 5, 5], [0, 1, 2]], None, []),
        ("cdm", [[3, -3, 0], [0, 1, -1]], "(3,2,1)-CDM", ["modulo 3"]),
        ("cdm", turned([[3, 3, 3], [3, 1, 2]]), "(3,2,1)-CDM", ["column", "modulo 3"]),
        ("cdm", [[0, 0, 0], [0, 1, -4]], None, []),
        ("cdm", [[0, 0, 0], [0, 1, 2], [1, 0, 2]], "(3,3,1)-CDM", []),
        ("cdm", [[0, 1, 2]], None, []),
        ("hdm", HDM, "(8,4,1;2)-HDM", []),
        ("hdm", HDM[1:], "homogeneous (8,3,1;2)-HDM", []),
        ("hdm", turned(HDM), "(8,4,1;2)-HDM", ["column"]),
        ("hdm", [[0, 0], [1, 2]], "(3,2,1;1)-HDM", []),
        ("hdm", [[0, 1], [0, 2]], "(3,2,1;1)-HDM", ["column"]),
        ("hdm", [[4, 4], [1, 3]], "(4,2,1;2)-HDM", ["modulo 4"]),
        ("hdm", [[8] * 6, *HDM[1:]], "(8,4,1;2)-HDM", ["modulo 8"]),
        ("pdm", PDM, "extendible PDM(8)", []),
        ("pdm", turned(PDM), "extendible PDM(8)", ["column"]),
    ],
)
def test_a_bare_matrix_is_read_as_it_was_meant(kind, rows, name, remarks):
    report = verify(rows, layout=kind)
    assert (report.valid, report.subject and str(report.subject)) == (bool(name), name)
    lines = [] if report.remark is None else report.remark.split("\n")
    assert all(word in line for word, line in zip(remarks, lines, strict=True))


@pytest.mark.parametrize(
    ("kind", "rows", "claims", "pattern"),
    [
        ("cdm", [[0, 0, 0], [0, 1, 1]], {}, "CDM over Z_3 with 2 rows, row 0 minus row 1"),
        ("cdm", [[0, 0, 0], [0, 1, 1], [0, 1, 2]], {}, "Z_3 with 3 rows, row 0 minus row 1"),
        ("cdm", [[0], [1]], {}, "at least 2"),
        ("cdm", CDM[:2], {"n": 7}, "Z_7.*5 columns, not 7"),
        ("hdm", HDM, {"n": 6}, "Z_6"),
        ("hdm", [[0] * 6, [1, 2, 3, 5, 7, 7]], {}, "HDM over Z_8"),
        ("hdm", [[0] * 6, [1, 2, 3, 5, 7, 99]], {}, "HDM over Z_12.*99"),
        ("pdm", PDM[:2], {}, "2 rows, not 3"),
        ("pdm", PDM[:1], {}, "1 rows, not 3"),
        ("pdm", [[0, 1], [0, 2], [0, 3]], {}, "Z_5 with 3 rows, not extendible"),
        ("pdm", [[0, 0, 0], [1, 2, 3]], {}, "Z_5 with 3 rows, not extendible"),
        ("pdm", [[0, 1, 2], [0, 1, 2], [0, 2, 4]], {}, "row 0 minus row 1 gives 0 in 3"),
        ("pdm", [[0, 1, 2]] * 4, {}, "PDM over Z_7 with 3 rows"),
    ],
)
def test_the_fault_is_that_of_the_likeliest_reading(says, kind, rows, claims, pattern):
    says(f"invalid.*{pattern}", kind, rows, claims)

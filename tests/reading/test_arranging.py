"""End markers, flat sets and tuples."""

from pathlib import Path

import pytest

from pcdp_sat import InputError, load


def test_the_marker_is_no_hop(pcdp, inputs):
    line = "verify --name scan_order --end-marker 0 --format json"
    report = pcdp(line, inputs / "firmware/end_marker.c").json
    assert (report["n"], report["channels"][0], report["remark"]) == (8, 1, None)


def test_a_flat_array_is_split(pcdp, inputs):
    report = pcdp("verify --as set --count 3 --format json", inputs / "firmware/flat_rows.c").json
    assert (report["count"], report["n"], report["index"]) == (3, 6, 6)


def test_a_flat_array_of_deployed_links_is_split_by_the_length(pcdp, inputs):
    line = "find 6 --as set --index 3 --format json --against"
    assert len(pcdp(line, inputs / "firmware/flat_rows.c").json["against"]) == 3


@pytest.mark.parametrize(
    ("order", "code"), [("", 0), ("--byte-order big", 0), ("--byte-order little", 1)]
)
def test_the_byte_order_orders_the_channels(pcdp, inputs, order, code):
    result = pcdp(f"verify --as tuples --min-gap 2 {order}", inputs / "firmware/regs_le.h")
    assert (result.code, "use --byte-order" in result.out) == (code, not order)


@pytest.mark.parametrize(
    ("text", "options", "rows"),
    [
        ("int hops[] = {3, 1, 2, 255};", {"end_marker": "0xFF"}, [[3, 1, 2]]),
        ("int hops[8] = {3, 1, 2, -1};", {"end_marker": -1}, [[3, 1, 2]]),
        ("int hops[] = {3, 1, 0, 0, 7};", {"end_marker": 0}, [[3, 1]]),
        ("int hops[] = {3, 1, 2, 1, 0};", {"end_marker": 0, "count": 2}, [[3, 1], [2, 1]]),
        ("int hops[] = {3, 1, 0, 2, 1, 0};", {"end_marker": 0, "count": 2}, [[3, 1], [2, 1]]),
        (
            "int h[2][3] = {{3, 1, 0}, {2, 1, 0}};",
            {"end_marker": 0, "layout": "set"},
            [[3, 1], [2, 1]],
        ),
        (
            "int h[3][2] = {{9, 0}, {2, 1}, {0, 0}};",
            {"end_marker": 0, "layout": "tuples"},
            [[1, 0]],
        ),
        ("5 6\n7 8\n8 7\n6 5", {"count": 2}, [[5, 6, 7, 8], [8, 7, 6, 5]]),
        ("5 6\n7 8\n7 8\n5 6", {"count": 2, "layout": "tuples"}, [[0, 1], [1, 0]]),
        ("north: 5, 6, 7\nsouth: 7, 5, 6", {"layout": "set"}, [[5, 6, 7], [7, 5, 6]]),
        ("N,frac\n72,5\n70,9\n71,1", {"layout": "tuples"}, [[2, 0, 1]]),
        ("N,frac\n72,5\n70,9\n72,5", {"layout": "tuples"}, [[1, 0, 1]]),
        ("slot,word\n0,9\n1,4\n2,9", {"layout": "tuples"}, [[1, 0, 1]]),
        ("012210", {"count": 2, "layout": "digits"}, [[0, 1, 2], [2, 1, 0]]),
        ("slot,high,low\n0,7,8\n1,5,6\n2,7,8", {"layout": "tuples"}, [[1, 0, 1]]),
    ],
)
def test_the_hops(tmp_path, text, options, rows):
    Path(tmp_path, "table").write_text(text)
    assert load(tmp_path / "table", **options).rows == rows


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("3 1 2", {"end_marker": 0}, "not in the list"),
        ("0 1 2", {"end_marker": 0}, "no hops"),
        ("3 1 2", {"end_marker": "END"}, "not a number"),
        ("3 1 2", {"count": 2}, "does not divide"),
        ("3 1 2", {"count": 10**12}, "does not divide"),
        ("3 1 2", {"count": 0}, "count"),
        ("3 1 2", {"count": 3, "layout": "blocks"}, "--as set"),
        ("[[3, 1], [2, 1]]", {"count": 4}, "has 2 sequences"),
        ("3 1 2", {"byte_order": "middle"}, "big or little"),
    ],
)
def test_the_refusals(tmp_path, text, options, cause):
    Path(tmp_path, "table").write_text(text)
    with pytest.raises(InputError, match=cause):
        load(tmp_path / "table", **options)

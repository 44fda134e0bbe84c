import json
import re
from pathlib import Path

import oracles
import pytest

from pcdp_sat import InputError, find, find_ingredient, find_set, load, save, verify

FIND = "find 24 --channels 902.3:904.5:0.2 --count 2 --rounds --zone 2 --neighbours 0.2 --window 8"
SETTLED = f"{FIND} --collisions 2 --time-limit 100"


@pytest.mark.parametrize("suffix", ["txt", "json", "h", "tex", "sage", "g"])
def test_every_format_carries_the_measure(pcdp, suffix):
    assert pcdp(SETTLED, "-o", f"links.{suffix}").code == 0
    report = pcdp(f"verify links.{suffix} --format json").json
    assert (report["valid"], report["remark"]) == (True, None)
    assert report["measure"] == {"zone": 2, "neighbours": 0.2, "window": 8}
    rows = [[hop * 10 for hop in row] for row in load(f"links.{suffix}").rows]
    assert report["collisions"] == oracles.measured(rows, zone=2, neighbours=2, window=8)
    assert report["index"] == oracles.set_index(rows)


@pytest.fixture(scope="module")
def optimal_set():
    return find_set(12, 4, count=2, zone=4, time_limit=100)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("collisions", 0),
        ("collisions", 7),
        ("collisions_bound", 0),
        ("collisions_bound", 4),
        ("collisions_argument", "parity"),
        ("collisions_argument", "quotient"),
        ("collisions_at", {"pair": [1, 1], "shift": 9, "start": 0}),
        ("wanted_collisions", 1),
        ("wanted_index", 2),
        ("status", "found"),
        ("lower_bound", 1),
        ("measure", None),
        ("measure", {"zone": 1}),
        ("measure", {"zone": 4, "hum": 1}),
        ("measure", {"zone": -4}),
        ("measure", 4),
        ("condition", "n = 12, m = 4, count = 2, zone 3"),
    ],
)
def test_a_false_claim_in_json_is_invalid(pcdp, optimal_set, key, value):
    save(optimal_set, "true.json")
    true = json.loads(Path("true.json").read_text())
    assert (true["status"], true["collisions"]) == ("optimal", 3)
    Path("false.json").write_text(json.dumps(true | {key: value}))
    assert (pcdp("verify true.json").code, pcdp("verify false.json").code) == (0, 1)


def test_every_figure_on_collisions_in_a_commented_file_is_checked(pcdp):
    text = pcdp(SETTLED).out
    pattern = r"(?:collisions\w*=|\): |below |index |shift |slot |window )(\d+)"
    figures = list(re.finditer(pattern, text))
    assert len(figures) >= 9
    for figure in figures:
        forged = 0 if "wanted" in text[figure.start() - 7 : figure.start()] else int(figure[1]) + 1
        Path("forged.txt").write_text(f"{text[: figure.start(1)]}{forged}{text[figure.end(1) :]}")
        assert pcdp("verify forged.txt").code == 1, figure


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("find 24 12 --count 2 --zone 0 --method search --time-limit 0", 1, "but 0 exists"),
        ("find 48 12 --count 2 --neighbours 1 --method construct", 0, "not confirmed"),
    ],
)
def test_optimality_that_is_not_proved_is_refuted_or_remarked(pcdp, line, code, words):
    fields = pcdp(f"{line} --format json").json
    assert fields["status"] == "found"
    fields |= {"status": "optimal", "collisions_bound": fields["collisions"]}
    Path("bold.json").write_text(json.dumps(fields | {"collisions_argument": "sat"}))
    result = pcdp("verify bold.json")
    assert (result.code, words in result.out) == (code, True)


def test_the_options_replace_the_measure_of_a_file(pcdp):
    pcdp("find 12 6 --count 2 --zone 1 -o links.txt")
    rows = load("links.txt").rows
    report = pcdp("verify links.txt --neighbours 1 --window 5 --format json").json
    assert report["measure"] == {"zone": None, "neighbours": 1, "window": 5}
    assert report["collisions"] == oracles.measured(rows, neighbours=1, window=5)
    assert report["window_index"] == oracles.measured(rows, window=5)
    assert pcdp("verify links.txt --collisions 0").code == 0
    assert "made for zone 1" in pcdp("improve links.txt --time-limit 0").out


def test_a_demand_names_the_worst_pair_shift_and_window():
    rows = [[0, 2, 4, 6, 8, 1], [9, 9, 5, 7, 9, 9]]
    report = verify(rows, layout="set", zone=0, neighbours=1, window=3, collisions=2)
    assert report.fault == (
        "more than 2 collisions (zone 0, neighbours 1, window 3): 3, for sequences 0 and 1, "
        "at shift 0, from slot 2"
    )
    assert verify(rows, layout="set", zone=0, neighbours=1, window=3, collisions=3)


def test_links_with_a_common_clock_may_be_shifts_of_each_other():
    report = verify([[0, 3, 6, 1, 4, 7, 2, 5], [4, 7, 2, 5, 0, 3, 6, 1]], layout="set", zone=3)
    assert (report.collisions, report.collisions_bound, report.status) == (0, 0, "optimal")
    assert (report.index, report.lower_bound) == (8, 1)


def test_two_files_are_measured_as_a_pair(pcdp):
    Path("a").write_text("0 2 4 6")
    Path("b").write_text("1 3 5 7")
    assert pcdp("verify a b --zone 0 --collisions 0").code == 0
    result = pcdp("verify a b --zone 0 --neighbours 1 --collisions 3 --format json")
    assert (result.code, result.json["collisions"], result.json["cross_correlation"]) == (1, 4, 0)


def test_a_matrix_takes_no_measure():
    for options in {"zone": 0}, {"collisions": 0}:
        with pytest.raises(InputError, match="is for hop tables"):
            verify(find_ingredient("cdm", 5), **options)


def test_an_answer_with_no_design_is_checked_too(pcdp):
    fields = pcdp("find 24 6 --count 2 --zone 3 --collisions 0 --format json").json
    assert (fields["status"], fields["collisions"]) == ("impossible", None)
    Path("forged.json").write_text(json.dumps(fields | {"wanted_collisions": 9}))
    assert pcdp("verify forged.json").code == 1


def test_a_table_is_saved_with_a_measure(tmp_path):
    save(find(9, 3).hops, path := tmp_path / "hops.txt", window=4)
    assert verify(load(path)).measure.window == 4
    assert verify(load(path))

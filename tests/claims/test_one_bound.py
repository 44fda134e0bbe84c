"""`find`, `plan` and `verify` have the same bound for the same request."""

import os
import random
from itertools import pairwise
from pathlib import Path

import pytest

from pcdp_sat import find, find_set, load, save, verify
from pcdp_sat.bounds.arguments import ARGUMENTS


def random_request(rng):
    """The lengths favour cells whose bound is in the atlas."""
    n = rng.choice([14, 17, 20, 27, 39, rng.randint(2, 40), rng.randint(2, 12)])
    m = rng.choice([2, 3, rng.randint(1, min(n, 9)), min(n, 12)])
    m = min(m, n)
    channels = sorted(rng.sample(range(30), m)) if rng.random() < 0.4 else list(range(m))
    cuts = [0, *sorted(rng.sample(range(1, n), m - 1)), n]
    choices = {
        "sizes": [high - low for low, high in pairwise(cuts)],
        "balanced": True,
        "min_gap": rng.randint(1, 2),
        "pins": {
            slot: rng.choice(channels) for slot in rng.sample(range(n), rng.randint(1, n // 2))
        },
        "rounds": True,
    }
    options = {key: value for key, value in choices.items() if rng.random() < 0.2}
    options |= {"channels": channels, "time_limit": 0.02}
    options["method"] = rng.choice(["auto", "auto", "construct", "search"])
    options["key"] = rng.choice([None, None, "phrase"])
    if rng.random() < 0.5:
        return find(n, m, **options)
    against = [rng.choices(channels, k=n) for _ in range(rng.choice([0, 0, 1, 2]))]
    return find_set(n, m, rng.choice([1, 2, 3, 12]), against=against, **options)


@pytest.mark.parametrize("seed", range(int(os.environ.get("PCDP_CASES", 150)) // 25))
def test_verify_gives_a_written_answer_its_bound_and_status(tmp_path, seed):
    rng, compared = random.Random(seed), 0
    while compared < 25:
        answer = random_request(rng)
        if not answer.design:
            continue
        is_searched = ARGUMENTS[answer.bound.argument].needs_search
        for suffix in "txt", "json", "h", "tex", "sage", "g":
            save(answer, path := tmp_path / f"answer.{suffix}")
            report = verify(load(path))
            assert (report.fault, report.index) == (None, answer.index), path.read_text()
            if is_searched and "not confirmed" in (report.remark or ""):
                assert report.lower_bound < answer.lower_bound
            else:
                assert (report.lower_bound, report.status) == (answer.lower_bound, answer.status)
        compared += 1


@pytest.mark.parametrize(
    "line", ["27 2 --count 2", "12 3 --sizes 2,2,8", "14 3 --method search --index 5"]
)
def test_what_find_calls_optimal_verify_does(pcdp, line):
    pcdp(f"find {line} -o found.txt")
    assert Path("found.txt").read_text().startswith("# optimal")
    assert "so the index is optimal" in pcdp("verify found.txt").out


@pytest.mark.parametrize("suffix", ["txt", "json", "h", "tex", "sage", "g"])
@pytest.mark.parametrize(
    "line",
    [
        "10 --channels 0:15 --against ten",
        "8 --channels 1,2,3 --against eight --key k --method construct",
        "5 --channels 902.3:903.1:0.2 --count 2",
        "40 --channels -1.5:2:0.5 --count 2 --index 12",
        "1 1 --count 2",
        "1 3 --count 3",
        "2 4 --count 3 --min-gap 1",
        "2 6 --count 3",
        "3 9 --count 3",
    ],
)
def test_unusual_sets_read_back(pcdp, line, suffix):
    Path("ten").write_text("0 1 2 3 4 5 6 7 8 9")
    Path("eight").write_text("2 1 1 2 2 2 2 1")
    found = pcdp(f"find {line} --format json").json
    pcdp(f"find {line} -o found.{suffix}")
    report = pcdp(f"verify found.{suffix} --format json").json
    assert (report["fault"], report["index"]) == (None, found["index"])


def test_options_raise_the_bound_of_a_bare_table():
    hops = [0, 1, 2, 0, 2, 1, 2, 2, 2, 2, 2, 2]
    assert (verify(hops).lower_bound, verify(hops).status) == (4, "found")
    for channels in None, range(5):
        report = verify(hops, sizes=[8, 2, 2], channels=channels)
        assert (report.lower_bound, report.status) == (6, "optimal")
        assert report.condition == "n = 12, m = 3, the sizes given"
    assert verify(hops, sizes=[8, 2, 2], min_gap=1).lower_bound == 4


@pytest.mark.parametrize("suffix", ["txt", "tex", "sage", "g"])
def test_options_speak_of_the_channels_that_a_file_records(pcdp, suffix):
    options = "--channels 10,20,30,40 --min-gap 10 --pin 0=20"
    pcdp(f"find 12 {options} --index 8 -o table.{suffix}")
    report = pcdp(f"verify table.{suffix} {options} --format json").json
    assert (report["valid"], report["channels"], report["min_gap"]) == (True, [10, 20, 30, 40], 10)
    better = pcdp(f"improve table.{suffix} --format json").json
    assert set(better["hops"]) == {10, 20, 30, 40}


def test_an_index_that_is_demanded_counts_the_fixed_sequences():
    answer = find_set(5, against=[[0, 1, 2, 3, 4]], rounds=True)
    assert answer.design.max_auto < answer.index
    assert [verify(answer, index=answer.index - less).valid for less in (0, 1)] == [True, False]


def test_a_bound_assumes_only_what_every_sequence_meets():
    links = [[0, 0, 0, 1], [1, 1, 1, 0]]
    report = verify(links, layout="set", sizes=[1, 3])
    assert (report.valid, report.condition) == (True, "n = 4, m = 2, count = 2")


@pytest.mark.parametrize("line", ["14 3", "27 2", "27 2 --count 2", "21 7", "7 7 --count 49"])
def test_plan_has_the_bound_of_find(pcdp, line):
    planned = pcdp(f"plan {line} --format json").json["lower_bound"]
    for method in "auto", "construct", "search":
        found = pcdp(f"find {line} --method {method} --time-limit 0 --format json").json
        assert found["lower_bound"] == planned


def test_a_method_that_is_named_answers_an_index_unaided():
    assert find(14, 3, index=4, method="search", time_limit=0.05).status == "unknown"
    assert find(14, 3, index=5, method="search").status == "optimal"


def test_the_docs_give_every_argument():
    docs = Path(__file__).parents[2] / "docs"
    text = (docs / "bounds.md").read_text()
    assert [name for name in ARGUMENTS if f"`{name}`" not in text] == []

"""What `--keep` keeps, and what is said to be lost without it."""

import random
from collections import Counter
from pathlib import Path

import oracles
import pytest

from pcdp_sat import improve, load, verify

SWEEPS = [10, 20, 30, 40] * 3


def gap_of(row):
    return min(abs(row[slot] - row[slot - 1]) for slot in range(len(row)))


def rounds_with_sync(rng, m, rounds, sync):
    others = [channel for channel in range(m) if channel != sync]
    return [hop for _ in range(rounds) for hop in [sync, *rng.sample(others, m - 1)]]


def lost(answer):
    return [remark for remark in answer.remarks if remark.startswith("lost: ")]


def test_a_loss_is_named_with_its_option():
    answer = improve(SWEEPS)
    assert gap_of(answer.hops) == 0
    assert "gap of 10. --min-gap 10 keeps" in lost(answer)[0]
    assert "--rounds" in lost(answer)[1]
    assert not lost(improve(SWEEPS, min_gap=10, rounds=True))


def test_one_channel_has_nothing_to_lose():
    assert not lost(improve([7, 7, 7, 7], channels=[3, 5, 7], repair=True))


def test_a_sweep_is_no_set_of_sync_channels(pcdp, inputs):
    result = pcdp("improve --keep --format json", inputs / "firmware/dropin.c").json
    assert result["index"] < result["before"]["index"]
    assert result["constraints"].items() >= {"min_gap": 10, "rounds": True}.items()
    assert oracles.meets(result["sequence"], [10, 20, 30, 40], min_gap=10, rounds=True)


def test_a_sync_channel_stays():
    table = rounds_with_sync(random.Random(1), 12, 5, sync=7)
    assert any("--pin 0::12=7" in remark for remark in lost(improve(table)))
    answer = improve(table, keep=True, index=7, time_limit=60)
    assert answer.index < answer.before.worst
    assert oracles.meets(
        answer.hops, range(12), rounds=True, pins=dict.fromkeys(range(0, 60, 12), 7)
    )


def test_a_sync_channel_may_have_other_uses():
    rng = random.Random(2)
    table = [hop for _ in range(8) for hop in [3, *rng.choices(range(6), k=7)]]
    assert improve(table, keep=True, time_limit=0).constraints.pins == tuple(
        (slot, 3) for slot in range(0, 64, 8)
    )


def test_each_link_keeps_its_own_sync_channel():
    rng = random.Random(3)
    table = [rounds_with_sync(rng, 8, 4, sync) for sync in (1, 4, 6)]
    answer = improve(table, layout="set", keep=True, time_limit=60)
    assert answer.index < answer.before.worst
    assert [set(row[::8]) for row in answer.hops] == [{1}, {4}, {6}]


@pytest.mark.parametrize("seed", range(12))
def test_each_sequence_keeps_its_uses_and_the_gap(seed):
    rng = random.Random(seed)
    n, channels = rng.randint(8, 20), sorted(rng.sample(range(40), 6))
    table = []
    while len(table) < 1 + seed % 3:
        row = rng.choices(channels, k=n)
        if gap_of(row) or seed % 2:
            table.append(row)
    measure = {"window": 5} if seed % 4 == 0 else {}
    answer = improve(table, layout="set", keep=True, time_limit=0.3, **measure)
    assert list(map(Counter, answer.hops)) == list(map(Counter, table))
    assert min(map(gap_of, answer.hops)) >= min(map(gap_of, table))
    assert answer.collisions <= oracles.measured(table, **measure)
    assert not lost(answer)


def test_the_options_come_first():
    table = [0, 3, 0, 3, 0, 6, 0, 3, 9, 6]
    answer = improve(table, keep=True, balanced=True, min_gap=1)
    assert oracles.meets(answer.hops, [0, 3, 6, 9], balanced=True, min_gap=1)
    assert [remark.partition(" was ")[0] for remark in lost(answer)] == [
        "lost: the uses of each channel. No way"
    ]
    assert (
        "gap of 10, for another option"
        in lost(improve(SWEEPS, channels=[10, 11, 12], min_gap=1, repair=True))[0]
    )


@pytest.mark.parametrize(
    ("table", "gap"),
    [
        ([4, 1, 6, 1, 3, 1, 1, 3, 4, 5, 3, 2, 2, 1, 2, 3], 2),
        ([2, 4, 8, 2, 8, 4], 3),
        ([1, 2, 3, 0, 1, 3, 0, 2, 0, 3, 1, 2], 2),
    ],
)
def test_keeping_makes_no_request_impossible(table, gap):
    assert gap_of(improve(table, repair=True, keep=True, min_gap=gap, time_limit=60).hops) >= gap


def test_a_recorded_limit_does_not_stop_a_repair(pcdp):
    pcdp("find 24 6 --zone 2 --index 4 --collisions 9 -o t.h")
    result = pcdp("improve t.h --repair --exclude 3 --in-place")
    assert (result.code, "lost: its limit of 4 on the index. No way" in result.out) == (0, True)


def test_other_uses_of_a_sync_channel_are_named():
    answer = improve([0, 7, 6, 0, 6, 6, 0, 6, 6], repair=True, keep=True, sizes=[4, 5], exclude=[7])
    assert "that channel 0 comes only there" in lost(answer)[0]


def test_each_of_several_files_keeps_what_it_records(pcdp):
    for name, more in ("a.h", "--pin 0=3"), ("b.json", "--pin 1=2 --min-gap 2"):
        pcdp(f"find 20 5 {more} --window 6 --method search --time-limit 0 -o {name}")
    said = pcdp("improve a.h b.json --in-place --time-limit 1").out
    first, second = load("a.h"), load("b.json")
    assert (first.hops[0], second.hops[1], first.claims["measure"]["window"]) == (3, 2, 6)
    assert first.claims["constraints"] == {"pins": [[0, 3]]}
    assert (gap_of(second.hops) < 2) == ("lost: its min_gap in sequence 1" in said)
    assert verify(first).valid
    assert verify(second).valid
    assert "the table given" not in Path("a.h").read_text()


def test_on_fewer_channels_the_use_stays_equal():
    answer = improve([0, 2, 4, 6, 8, 2, 0, 6, 4, 8], keep=True, repair=True, exclude=[4])
    assert oracles.meets(answer.hops, [0, 2, 6, 8], balanced=True, min_gap=2)


@pytest.mark.parametrize(
    ("made", "flags"),
    [
        ("20 5 --pin 3,4=2", "--pin 3,4=2"),
        ("20 5 --count 2 --zone 1 --index 19", "--zone 1 keeps"),
        ("20 5 --against fixed.txt", "fixed sequences. --keep"),
    ],
)
def test_what_a_file_records_is_kept_or_named(pcdp, made, flags):
    Path("fixed.txt").write_text("0 1 2 3 4 " * 4)
    pcdp(f"find {made} --method search --time-limit 0 -o old.h")
    assert flags in pcdp("improve old.h --time-limit 1").out
    assert pcdp("improve old.h --keep --time-limit 0.3 -o new.h").code == 0
    old, new = load("old.h"), load("new.h")
    assert verify(new).valid
    assert all(new.claims.get(key) == old.claims.get(key) for key in ("against", "measure"))
    assert new.claims["constraints"].items() >= old.claims["constraints"].items()

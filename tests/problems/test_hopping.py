import random
from pathlib import Path

import oracles
import pytest

from pcdp_sat import cross_correlation, find, improve

SYNC = dict.fromkeys(range(0, 240, 40), 20)


def shuffled_rounds(channels, rounds):
    rng = random.Random(5)
    return [channel for _ in range(rounds) for channel in rng.sample(channels, len(channels))]


@pytest.fixture
def table():
    return shuffled_rounds(range(40), 6)


def test_improve_reaches_the_bound(table):
    answer = improve(table)
    assert (answer.status, oracles.index_of(answer.hops)) == ("optimal", 6)


def test_improve_with_a_sync_channel_and_rounds(pcdp, table):
    Path("table").write_text(" ".join(map(str, table)))
    result = pcdp(
        "improve table --pin 0::40=20 --rounds --index 7 --time-limit 60 --format json"
    ).json
    assert result["before"]["index"] == oracles.index_of(table)
    assert oracles.index_of(result["sequence"]) <= 7
    assert oracles.meets(result["sequence"], range(40), pins=SYNC, rounds=True)


def test_a_gap_and_balance_cost_nothing_here():
    answer = find(240, 40, min_gap=5, balanced=True, time_limit=60)
    assert oracles.index_of(answer.hops) == 6
    assert oracles.meets(answer.hops, range(40), min_gap=5, balanced=True)


def test_improve_keeps_the_labels(pcdp):
    Path("table").write_text("-3 -3 -3 902.5 902.5 902.5 40 40 40")
    result = (
        pcdp("improve table --format json -o better").code,
        pcdp("verify better --format json").json,
    )
    assert (result[0], result[1]["channels"], result[1]["index"]) == (0, [-3, 40, 902.5], 3)


def test_with_no_time_the_table_is_kept():
    good = find(300, 7, index=46).design.sequence
    assert improve(good, time_limit=0).hops == good


def test_improve_never_returns_a_worse_table():
    answer = improve([0, 0, 0, 1, 2, 1, 2, 2, 1], pins=dict.fromkeys(range(6), 0))
    assert (answer.status, answer.design) == ("impossible", None)


@pytest.mark.parametrize(
    "options", ["--channels 10:16 --exclude 12,13", "5 --channels list --exclude 12-13"]
)
def test_channels_and_exclusions(pcdp, options):
    Path("list").write_text("channel\n" + "\n".join(map(str, range(10, 17))))
    hops = pcdp(f"find 20 {options} --min-gap 2 --index 8 --format json").json["hops"]
    assert oracles.meets(hops, [10, 11, 14, 15, 16], min_gap=2)


def test_cross_correlation(pcdp, table):
    other = [channel + 3 for channel in reversed(table)]
    expected = [sum(a == other[(x + g) % 240] for x, a in enumerate(table)) for g in range(240)]
    assert list(cross_correlation(table, other)) == expected
    for name, hops in ("a", table), ("b", other), ("short", table[:9]):
        Path(name).write_text(str(hops))
    assert pcdp("verify a b --format json").json["cross_correlation"] == max(expected)
    assert pcdp("verify a short --format json").json["common_period"] == 720


@pytest.mark.parametrize(("name", "signature"), [("plot.png", b"\x89PNG"), ("plot.svg", b"<?xml")])
def test_plot(pcdp, table, name, signature):
    Path("table").write_text(str(table))
    assert pcdp("plot table -o", name).code == 0
    assert Path(name).read_bytes().startswith(signature)

"""The stamp is the claim. The sentences around it may be reworded, but may not contradict it."""

import json
import re
from pathlib import Path

import pytest

from pcdp_sat import InputError, load_all, verify

RELEASED = Path(__file__).parents[1] / "released"
LINES = [
    "find 9 3",
    "find 14 3 --format c",
    "find 83 3 --method stored --format latex",
    "find 12 3 --sizes 2,2,8 --format sage",
    "find 7 7 --count 49",
    "find 5 --against five --index 3 --format gap",
    "find 14 3 --index 4",
    "find 41 --channels 100:139 --pin 0::2=100 --index 2",
    "improve hops --repair --min-gap 1",
    "ingredient cdm 5:9",
    "ingredient pdm 8 --format sage",
    "sync find 25 2 --index 3",
    "sync find 9 2 --index 7",
    "enumerate 9 3",
]
PROSE = re.compile(r"(?m)^(#|//|%) (?!pcdp |[\[\d\"])(.*)\n")  # JSON may go on over lines
REWORDINGS = {
    "one word": lambda mark, line: f"{mark} {line.replace('hold', 'contain')}\n",
    "the reasons": lambda mark, line: f"{mark} {re.sub(': [a-zA-Z]{3}.*', ': by 7 ways', line)}\n",
    "every word": lambda mark, line: f"{mark} {re.sub('[a-z]+', 'mot', line)}\n",
    "the case": lambda mark, line: f"{mark} {line.upper()}\n",
    "nothing left": lambda mark, line: "",
}


@pytest.fixture
def written(pcdp):
    Path("five").write_text("0 1 2 3 4")
    Path("hops").write_text("5 5 5 6 6 6 9 9 9")
    return lambda line: pcdp(line).out


def reworded(text, how):
    return PROSE.sub(lambda match: REWORDINGS[how](*match.groups()), text)


def verdicts(text):
    Path("file").write_text(text)
    reports = map(verify, load_all("file"))
    return [(r.fault, r.index, r.lower_bound, r.status, r.remark) for r in reports]


@pytest.mark.parametrize("how", REWORDINGS)
@pytest.mark.parametrize("line", LINES)
def test_rewording_changes_no_verdict(written, line, how):
    text = written(line)
    before = verdicts(text)
    assert [verdict[0] for verdict in before] == [None] * len(before)
    assert verdicts(reworded(text, how)) == before


@pytest.mark.parametrize("how", REWORDINGS)
def test_reworded_answers_in_one_file_stay_apart(written, how):
    text = "".join(map(written, [LINES[7], LINES[6], LINES[0], LINES[8], LINES[4], LINES[11]]))
    assert len(verdicts(text)) == 6
    assert verdicts(reworded(text, how)) == verdicts(text)


@pytest.mark.parametrize("how", REWORDINGS)
@pytest.mark.parametrize("path", sorted(RELEASED.glob("*/*.txt")), ids=lambda path: path.name)
def test_released_files_may_be_reworded(pcdp, path, how):
    Path("file").write_text(reworded(path.read_text(), how))
    assert pcdp("verify file").code == 0


@pytest.mark.parametrize(
    ("line", "old", "new"),
    [
        ("find 14 3 --index 4", "n=14", "n=13"),
        ("find 83 3 --method stored", "status=found", "status=optimal"),
        ("ingredient cdm 6", "n=6", "n=7"),
        ("sync find 25 2 --index 3", "lower_bound=12", "lower_bound=11"),
        ("sync find 9 2 --index 7", "wanted_index=7", "wanted_index=2"),
        ("enumerate 9 3", "m=3", "m=4"),
    ],
)
def test_a_false_stamp_needs_no_prose_to_be_caught(written, line, old, new):
    text = reworded(written(line), "nothing left")
    assert old in text
    assert verdicts(text.replace(old, new))[-1][0]


@pytest.mark.parametrize(
    ("line", "old", "new"),
    [
        ("find 83 3 --method stored", "found: .*", "optimal: none is better"),
        ("find 83 3 --method stored", "found: .*", "Optimal"),
        ("find 9 3", "optimal: .*", "optimal: (9,[3^3],2)-PCDP"),
        ("find 9 3", "lower bound 3: .*", "Lower bound: 2"),
        ("find 9 3", "lower bound 3: .*", "lower bound 2, by counting"),
        ("enumerate 9 3", "complete: .*", "incomplete: some of them"),
        ("enumerate 9 3", r"\d+ classes", "77 classes"),
    ],
)
def test_other_words_may_not_contradict_the_stamp(written, line, old, new):
    assert verdicts(re.sub(f"(?<=# ){old}|(?<=: ){old}", new, written(line), count=1))[-1][0]


@pytest.mark.parametrize("how", ["one word", "nothing left"])
@pytest.mark.parametrize("line", ["find 9 3", "enumerate 9 3", "ingredient cdm 7"])
def test_a_users_own_comments_claim_nothing(written, line, how):
    notes = "# unknown: its range\n# found: on Monday\n# lower bound 2 dB\n# pcdp against jamming\n"
    text = reworded(written(line), how)
    assert verdicts(notes + text + notes) == verdicts(text)


def test_a_stamp_gives_each_figure_once(written):
    with pytest.raises(InputError, match="index both as 2 and as 3"):
        verdicts(written("find 9 3").replace("index=3", "index=2 index=3"))


@pytest.mark.parametrize(
    "line", ["find 12 3 --sizes 2,2,8", "find 14 3", "sync find 25 2 --index 3"]
)
def test_the_sentences_in_json_may_be_reworded(written, line):
    fields = json.loads(text := written(f"{line} --format json"))
    fields |= {"condition": "as it was asked", "bound_reason": "see section 2"}
    if isinstance(fields["derivation"], dict):
        fields["derivation"]["rule"] = "by other words"
    assert verdicts(json.dumps(fields)) == verdicts(text)

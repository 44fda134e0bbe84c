"""Edit each claim in each written format: `verify` must reject every edit."""

import json
import re
from pathlib import Path

import pytest

from pcdp_sat import load_all, verify

REQUESTS = [
    "find 9 3",
    "find 83 3 --method stored",
    "find 12 --channels 10,20,30,40 --min-gap 10 --rounds --pin 0=20 --index 8",
    "find 7 7 --count 3",
    "find 5 --against five --index 3",
]
COMMENTED = ["text", "c", "latex", "sage", "gap"]
OTHER_STATUS = {"optimal": "found", "found": "optimal", "impossible": "found"}
REASONS_IN_WORDS_ONLY = ("quotient", "levenshtein")
RELEASED_PDM = re.compile(r"kind\W+pdm\b.*rows\W+4")
"""Up to release 0.3, a PDM was stamped with 4 rows, and such files still verify."""
UNREADABLE = "needs a newer pcdp|is of kind '?99|declared with length"


@pytest.fixture
def rejects(pcdp):
    Path("five").write_text("0 1 2 3 4")
    Path("hops").write_text("5 5 5 6 6 6 9 9 9")

    def check(text):
        Path("edited").write_text(text)
        result = pcdp("verify edited")
        if result.code == 2:  # no verdict, so the edit must be one that spoils the format itself
            assert re.search(UNREADABLE, result.err), text
            return True
        assert (result.code, "invalid: " in result.out) in ((0, False), (1, True)), text
        return result.code == 1

    return check


def comment_edits(text):
    """Each number and each status in a comment, but for what is not a claim about the design."""
    unchecked = (
        r"(?<=PCDP: ).*|(?<=DM: ).*|(?<=\): ).*|(?<=\d: )(?<=of \d: ).*"
        r"|, by .*|  - .*|before: .*|read as: .*"
    )
    free = rf"{unchecked}|wanted_index=\d+|pcdp (constraints|against) .*"
    for line in re.finditer(r"(?m)^(#|//|%) .*|^#define HOPS_\w+ \d+", text):
        claims = re.sub(free, lambda match: " " * len(match[0]), line[0])
        for word in re.finditer(r"\d+|optimal|found|(?<==)counting", claims):
            changed = (
                str(int(word[0]) + 1) if word[0].isdigit() else OTHER_STATUS.get(word[0], "sat")
            )
            yield text[: line.start() + word.start()] + changed + text[line.start() + word.end() :]


@pytest.mark.parametrize(
    "line",
    [f"{request} --format {form}" for request in REQUESTS for form in COMMENTED]
    + [
        f"ingredient {what} --format {form}"
        for what in ("cdm 5:7:2", "hdm 8", "pdm 8")
        for form in ("text", "latex", "sage", "gap")
    ]
    + ["sync find 25 2 --index 3", "improve hops"],
)
def test_claims_in_comments(pcdp, rejects, line):
    text = pcdp(line).out
    assert not rejects(text)
    edits = list(comment_edits(text))
    assert len(edits) >= 6
    assert [edit for edit in edits if not (rejects(edit) or RELEASED_PDM.search(edit))] == []


def json_edits(value, key=""):
    if isinstance(value, dict):
        for name in value.keys() - {
            "before",
            "rule",
            "seed",
            *(["bound_reason"] if value.get("bound_argument") in REASONS_IN_WORDS_ONLY else []),
            "first_found_by",
            "wanted_index",
            "constraints",
            "against",
            "remarks",
        }:
            if not (key == "derivation" and name == "ingredients") and not isinstance(
                value[name], str if name == "derivation" else ()
            ):
                yield from ({**value, name: edit} for edit in json_edits(value[name], name))
    elif isinstance(value, list) and key in ("cells", "ingredients", "representatives"):
        for i, entry in enumerate(value):
            yield from ([*value[:i], edit, *value[i + 1 :]] for edit in json_edits(entry))
    elif isinstance(value, list):
        row = value[-1] if isinstance(value[0], list) else value
        flat = [row[0]] * len(row)
        yield [*value[:-1], flat] if row is not value else flat
    elif isinstance(value, int) and not isinstance(value, bool):
        yield value + 1
    elif isinstance(value, str):
        yield OTHER_STATUS.get(value) or re.sub(
            r"\d+|^\D*$", "99", value, count=1 + 9 * (key == "bound_reason")
        )


@pytest.mark.parametrize(
    "line",
    [
        *REQUESTS,
        "improve hops",
        "ingredient cdm 5:7:2",
        "ingredient pdm 8",
        "sync find 25 2 --index 3",
        "table --n 14 --m 2:3",
        "enumerate 8 3",
    ],
)
def test_claims_in_json(pcdp, rejects, line):
    fields = pcdp(line, "--format", "json").json
    assert not rejects(json.dumps(fields))
    edits = list(map(json.dumps, json_edits(fields)))
    assert len(edits) > 6
    assert [edit for edit in edits if not (rejects(edit) or RELEASED_PDM.search(edit))] == []


@pytest.mark.parametrize("form", ["json", *COMMENTED])
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"min_gap": 10', '"min_gap": 30'),
        ("[0, 20]", "[0, 30]"),
        ("30, 40]", "30, 31]"),
        ('"rounds": true', '"sizes": [1, 1, 1, 9]'),
    ],
)
def test_constraints(pcdp, rejects, form, old, new):
    text = pcdp(REQUESTS[2], "--format", form).out
    text = re.sub(r'(?<=":)\n\S+', "", text)
    assert old in text
    assert rejects(
        text.replace(old, new, 1).replace(
            '"min_gap": 10', '"min_gap": 11' if "31" in new else '"min_gap": 10'
        )
    )


@pytest.mark.parametrize("form", ["json", *COMMENTED])
def test_an_optimum_under_constraints_carries_them(pcdp, rejects, form):
    text = pcdp("find 12 3 --sizes 2,2,8 --format", form).out
    assert "optimal" in text
    assert not rejects(text)
    assert "not confirmed" not in pcdp("verify edited").out
    assert rejects(re.sub(r'.*pcdp constraints .*\n|, "constraints": \{.*?\}', "", text))


@pytest.mark.parametrize("form", ["csv", "text", "latex", "jsonl", "atlas"])
def test_claims_in_a_table_of_cells(pcdp, rejects, form):
    text = pcdp("table --n 14 --m 3:4 --format", form).out
    Path("table").write_text(text)
    assert pcdp("verify table").code == (2 if form in ("text", "latex") else 0)
    Path("table").write_text(re.sub(r"\b5\b", "6", text, count=1))
    assert pcdp("verify table").code == 1


def test_the_page_is_checked(pcdp):
    pcdp("table --n 14 --m 3:4 -o page.html")
    assert [
        report["index"] for report in pcdp("verify page.html --format json").json["reports"]
    ] == [5, 3]


def test_every_answer_in_a_file_is_checked(pcdp, rejects):
    first, second = pcdp("find 9 3").out, pcdp("find 21 7").out
    assert not rejects(first + second)
    assert rejects(first + second.replace("index=3", "index=2"))


def test_a_false_impossible_is_refuted(pcdp, rejects):
    assert rejects(pcdp("ingredient cdm 5:6").out.replace("(6,", "(7,"))
    fields = pcdp("find 14 3 --index 4 --format json").json | {
        "n": 15,
        "condition": None,
        "lower_bound": 6,
    }
    Path("edited").write_text(json.dumps(fields | {"bound_reason": "index 5"}))
    assert "but 5 exists" in pcdp("verify edited").out


def test_the_inputs_with_false_claims(pcdp, inputs):
    result = pcdp("verify", inputs / "false_optimal.txt")
    assert (result.code, "not confirmed" in result.out) == (0, True)
    result = pcdp("verify", inputs / "false_system.json")
    assert result.code == 1
    assert all(word in result.out for word in ("status", "bound", "redundancy"))
    assert pcdp("verify", inputs / "false_line.jsonl").code == 1
    result = pcdp("verify", inputs / "no_designs.jsonl")
    assert (result.code, "no design" in result.err) == (2, True)
    assert pcdp("verify", inputs / "odd_stamp.txt").code == 0
    assert pcdp("check proof", inputs / "false_proof.drat").code == 1


def test_no_option_is_ignored_in_silence(pcdp):
    pcdp("ingredient cdm 7 -o matrix")
    pcdp("sync find 7 2 --index 1 -o code")
    Path("hops").write_text("1 2 1")
    assert [pcdp(f"verify matrix {option}").code for option in ("--index 0", "--balanced")] == [
        2,
        2,
    ]
    assert [pcdp(f"verify code --index {index}").code for index in (1, 99)] == [0, 1]
    for option in "--name x", "--sheet x", "--line 1", "--define X":
        assert "was not used" in pcdp("verify hops", *option.split()).out


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("forged_set.txt", "three-blocks cannot give the bound 4 for n = 31, m = 31"),
        ("forged_count1.txt", "no index is below 9, but 6 exists"),
        ("forged_enum.txt", "not complete: it lacks the (40, [4^10], 4)-PCDP"),
    ],
)
def test_forged_bounds(pcdp, inputs, name, fault):
    path = inputs / "claims" / name
    result = pcdp("verify", path)
    assert (result.code, fault in result.out) == (1, True)
    assert fault in verify(load_all(path)[-1]).fault


def verdict_on_bound(pcdp, n, m, bound, argument, **more):
    """On the record of a run that claims to have ruled out every lower index."""
    fields = {"format_version": 1, "kind": "set" if "count" in more else "pcdp", "n": n, "m": m}
    fields |= {"status": "impossible", "wanted_index": bound - 1, "sequence": None}
    fields |= {"lower_bound": bound, "bound_argument": argument, **more}
    Path("claim.json").write_text(json.dumps(fields))
    return repr(verify(load_all("claim.json")[0]))


@pytest.mark.parametrize(
    ("n", "m", "bound", "argument", "more", "words"),
    [
        (14, 3, 5, "quotient", {}, "^valid.*design$"),
        (14, 3, 5, "three-blocks", {}, "^valid.*design$"),
        (17, 3, 6, "quotient", {}, "cannot give"),
        (14, 3, 5, "multiplier", {}, "cannot give"),
        (15, 3, 6, "three-blocks", {}, "cannot give"),
        (14, 3, 6, "three-blocks", {}, "cannot give"),
        (301, 2, 152, "exhaustive", {}, "cannot give"),
        (7, 9, 3, "exhaustive", {"count": 9}, "cannot give"),
        (11, 2, 7, "multiplier", {}, "but 5 exists"),
        (12, 4, 9, "exhaustive", {"constraints": {"min_gap": 2}}, "but 3 exists"),
        (21, 7, 9, "exhaustive", {"count": 30}, "but 3 exists"),
        (13, 13, 2, "sat", {"count": 12}, "but 1 exists"),
        (101, 14, 16, "sat", {"count": 2}, "exists"),
        (60, 10, 7, "cpsat", {"constraints": {"balanced": True}}, "but 6 exists"),
        (60, 10, 7, None, {"lower_bound": None}, "but 6 exists"),
        (30, 10, 4, "sat", {"constraints": {"min_gap": 4}}, "^valid.*not confirmed"),
    ],
)
def test_a_bound_needs_an_argument_that_applies(pcdp, n, m, bound, argument, more, words):
    assert re.search(words, verdict_on_bound(pcdp, n, m, bound, argument, **more), re.DOTALL)


def test_a_false_impossible_in_words_is_refuted(pcdp):
    text = re.sub("# pcdp .*\n", "", pcdp("find 14 3 --index 4").out)  # as older releases wrote it
    Path("true").write_text(text)
    Path("false").write_text(text.replace("n = 14", "n = 13"))
    assert verify(load_all("true")[0]).valid
    assert "but 4 exists" in pcdp("verify false").out


def test_a_list_must_have_every_class(pcdp):
    fields = pcdp("enumerate 9 3 --format json").json
    assert fields["classes"] > 1
    for left_out in range(fields["classes"]):
        rest = [r for i, r in enumerate(fields["representatives"]) if i != left_out]
        designs = sum(9 * 6 // r["automorphisms"] for r in rest)
        edit = {"representatives": rest, "classes": len(rest), "designs": designs}
        Path("list.json").write_text(json.dumps(fields | edit))
        assert "invalid: the list is not complete" in pcdp("verify list.json").out


@pytest.mark.parametrize("others", [1, 2])
@pytest.mark.parametrize("form", ["text", "json"])
def test_a_remark_survives_other_files(pcdp, inputs, others, form):
    Path("plain").write_text("0 1 2 0 2 1 1 0 2")
    result = pcdp(f"verify --format {form}", *["plain"] * others, inputs / "false_optimal.txt")
    assert (result.code, "not confirmed" in result.out) == (0, True)


def test_a_fault_among_several_files_names_its_file(pcdp, inputs):
    result = pcdp("verify", inputs / "five.txt", inputs / "claims/forged_set.txt")
    assert (result.code, "forged_set.txt: the argument" in result.out) == (1, True)


@pytest.mark.parametrize("form", ["json", *COMMENTED])
@pytest.mark.parametrize(
    "name",
    [
        *(f"x{end}pcdp format_version=1 n=5 index=0" for end in "\n\r\x0b\x0c\x1c\x85\u2028"),
        "x\nlower bound 9: none\n1 2 3",
        "# pcdp format_version=1 kind=enumeration n=9",
        "% pcdp format_version=1 kind=table",
        "std::array t[] = {1, 2}; /* \\{ \\",
        "\ud800",
    ],
    ids=ascii,
)
def test_a_name_never_becomes_a_claim(pcdp, form, name):
    Path("hops.json").write_text(
        json.dumps({name: [0, 0, 0, 1, 2, 1, 2, 2, 1], name + "2": [0, 0]})
    )
    assert pcdp(f"improve hops.json --format {form} -o better").code == 0
    report = pcdp("verify better --format json").json
    assert (report["valid"], report["n"], report["remark"]) == (True, 9, None)


def test_a_title_is_no_stamp(pcdp):
    Path("hops.csv").write_text("pcdp n=5 index=0\nslot,channel\n0,3\n1,3\n2,4\n")
    assert pcdp("verify hops.csv").code == 0


def test_a_list_that_is_truly_empty_is_valid(pcdp):
    Path("none").write_text(pcdp("enumerate 14 3 --index 4").out)
    result = pcdp("verify none")
    assert (result.code, result.out[:6]) == (0, "valid\n")

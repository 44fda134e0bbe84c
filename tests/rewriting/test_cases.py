"""Firmware as people write it: what moves, what stays, and what is refused."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import oracles
import pytest

from pcdp_sat import InputError, RunError, improve, load, save, verify

POOR = [1, 1, 2, 2, 3, 3, 4, 4] * 2
LISTED = ", ".join(map(str, POOR))


def numbers(text):
    return list(map(int, re.findall(r"\d+", text)))


def rewritten(pcdp, name, text, options=""):
    Path(name).write_text(text)
    result = pcdp(f"improve {name} --in-place --time-limit 60 {options}")
    assert result.code == 0, result.err
    return Path(name).read_text(), result.out


def without_values(text):
    return re.sub(r"\b(0x[\dA-F]+|\d+)\b", "", text)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("dropin.c", ""),
        ("regs.h", "--as tuples --repair --exclude 0"),
        ("regs_le.h", "--as tuples --byte-order little --min-gap 2"),
        ("extern_macro.c", "--repair --exclude 909"),
        ("end_marker.c", "--end-marker 0 --repair --channels 1,2,3,6,7,8,11,13"),
        ("flat_rows.c", "--as set --count 3 --index 2"),
    ],
)
def test_firmware_changes_in_its_values_alone(pcdp, inputs, name, options):
    old = (inputs / "firmware" / name).read_text()
    new, _ = rewritten(pcdp, name, old, options)
    assert new != old
    assert without_values(new) == without_values(old)
    assert new.count(", 0};") == old.count(", 0};")
    triples = r"\{0x[\w, ]+\}"
    assert name == "dropin.c" or set(re.findall(triples, new)) <= set(re.findall(triples, old))


def test_the_three_forms_agree(pcdp, inputs):
    shutil.copy(inputs / "firmware/dropin.c", "my radio.c")
    old = Path("my radio.c").read_text().rstrip()
    Path("my radio.c").write_text(old)
    source = pcdp("improve --format source", "my radio.c").out
    assert pcdp("improve -o change.patch", "my radio.c").code == 0
    assert Path("my radio.c").read_text() == old != source
    if shutil.which("patch"):
        subprocess.run(["patch", "-p0", "-i", "change.patch", "-o", "patched"], check=True)
        assert Path("patched").read_text() == source
    assert "before: index 12" in pcdp("improve --in-place", "my radio.c").out
    assert Path("my radio.c").read_text() == source


def test_python_does_the_same(pcdp, inputs):
    for name in "a.c", "b.c":
        shutil.copy(inputs / "firmware/dropin.c", name)
    save(improve(load("a.c"), keep=True), "c.c", format="source")
    improve(load("b.c"), in_place=True)
    assert (
        Path("b.c").read_text()
        == Path("c.c").read_text()
        == pcdp("improve a.c --format source").out
    )
    with pytest.raises(InputError, match="from a file"):
        save(improve(POOR), "d.c", format="source")
    with pytest.raises(InputError, match="from `load`"):
        improve(POOR, in_place=True)


def test_no_keep_gives_up_the_gap(pcdp, inputs):
    _, said = rewritten(pcdp, "r.c", (inputs / "firmware/dropin.c").read_text(), "--no-keep")
    assert "lost: its minimum gap of 10" in said


def test_a_file_with_nothing_better_is_not_touched(pcdp, inputs):
    shutil.copy(inputs / "firmware/extern_macro.c", "r.c")
    before = Path("r.c").stat()
    result = pcdp("improve r.c --in-place")
    assert (result.code, "nothing better" in result.out) == (0, True)
    assert (Path("r.c").stat().st_ino, Path("r.c").stat().st_mtime_ns) == (
        before.st_ino,
        before.st_mtime_ns,
    )
    assert pcdp("improve r.c --format diff").out == ""


@pytest.mark.parametrize(
    ("name", "text", "options", "cause"),
    [
        ("r.py", "hops = [1, 1, 2, 2] * 4", "", "computed"),
        ("r.py", "hops = [i // 2 % 4 for i in range(16)]", "", "computed"),
        ("r.py", "LOW = [1, 1]\nHIGH = [2, 2, 3, 3]\nhops = LOW + HIGH", "--name hops", "computed"),
        ("r.m", "hops = [1:4 1:4];", "", "computed"),
        ("r.c", f"int hops[] = {{{LISTED}}};\nvoid f() {{ hops[3] += 1; }}", "", "line 2 changes"),
        (
            "r.c",
            "int hops[] = {1, 1,\n#ifdef US\n2, 2,\n#endif\n3, 3};",
            "--define US",
            "directives",
        ),
        ("r.c", f"uint8_t hops[] = {{{LISTED}}};", "--repair --channels 1,2,3,300", "read back"),
        (
            "r.c",
            "enum {A, B, C}; int hops[] = {A, A, B, C};",
            "--repair --channels 0,1,5",
            "channel 5",
        ),
        (
            "r.c",
            "int hops[] = {1, 2 /* sync */, 3, 1};",
            "--repair --exclude 2",
            "cell on line 1",
        ),
        ("r.g", "blocks := [[0, 1, 2, 3], [4], [5]];", "--no-keep", "other sizes"),
        (
            "r.json",
            '{"sequence": [0, 0, 1, 2], "index": 1}',
            "--repair --exclude 2",
            "no longer hold",
        ),
        ("r.c", f"int hops[] = {{{LISTED}}};", "-o other.c", "--output"),
        ("r.c", "int hops[] = {1, 2, 1, 2};\nint duty[] = {1, 2, 1, 2};", "", "duty and hops hold"),
        ("r.c", "int hops[] = {\n// beacon\n1,\n2,\n3,\n2};", "--repair --exclude 1", "line 2"),
        ("r.c", f"int hops[] = {{{LISTED}, 0}};", "--balanced", "--length 17 if it is a hop"),
        ("R.java", "byte[] HOPS = {1, 2, 3, 1};", "--repair --channels 1,2,200", "fit the type"),
        ("r.c", "chan_t hops[] = {200, 2, 3};", "--repair --channels 2,3,300", "type is not known"),
    ],
)
def test_what_is_not_safe_is_refused(pcdp, name, text, options, cause):
    Path(name).write_text(text)
    result = pcdp(f"improve {name} --in-place {options}")
    assert (result.code, cause in result.err, Path(name).read_text()) == (2, True, text), result


def test_other_destinations_lose_nothing(pcdp, inputs):
    shutil.copy(inputs / "route.npy", "r.npy")
    assert "not text" in pcdp("improve r.npy --in-place").err
    Path("r.c").write_text(text := f"int hops[] = {{{LISTED}}};")
    assert "twice" in pcdp("improve r.c ./r.c --in-place").err
    assert "language" in pcdp("improve r.c --format source -o r.py").err
    assert pcdp("improve r.c --format diff -o r.c").code == 2
    assert Path("r.c").read_text() == text


def test_an_edit_during_the_search_is_not_overwritten(tmp_path):
    path = tmp_path / "r.c"
    path.write_text(f"int hops[] = {{{LISTED}}};")
    table = load(path)
    path.write_text("int edited;")
    with pytest.raises(RunError, match="has changed"):
        improve(table, in_place=True)
    assert path.read_text() == "int edited;"


@pytest.mark.parametrize(
    ("spelling", "constants"),
    [
        ("0x{:02X}U", ""),
        ("TO_REG({})", ""),
        ("CH_{}", "enum { CH_1 = 1, CH_2, CH_3, CH_4, CH_11 = 11 };"),
        ("{}.0f", ""),
        ("(BASE + 10{:02})", "#define BASE -1000"),
    ],
)
def test_a_new_channel_is_spelled_like_the_others(pcdp, spelling, constants):
    def text(hops):
        return f"{constants}\nconst float hops[] = {{{', '.join(map(spelling.format, hops))}}};"

    new, said = rewritten(pcdp, "r.c", text(POOR), "--repair --channels 1,2,3,11 --format json")
    assert new == text(json.loads(said)["sequence"])


@pytest.mark.parametrize(
    "element", ["{0} /* {1} */, ", "/* {1} */ {0}, ", "{0}, /* {1} */ ", "\n// {1}\n{0},"]
)
def test_a_comment_on_each_value_goes_with_it(pcdp, element):
    def text(hops):
        names = ["", "alpha", "bravo", "charlie", "delta"]
        return f"// ours\nint hops[] = {{{''.join(element.format(h, names[h]) for h in hops)}\n}};"

    new, said = rewritten(pcdp, "r.c", text(POOR), "--format json")
    assert text(POOR) != new == text(json.loads(said)["sequence"])


@pytest.mark.parametrize("count", [1, 2])
def test_a_value_with_a_comment_of_its_own_stays(pcdp, count):
    row = "{1, 1, 2 /* beacon */, 2, 3, 3,\n4, // listen here\n4, 1, 1, 2, 2, 3, 3, 4, 4}"
    rows = row if count == 1 else f"{{{row},\n{{{LISTED}}}}}"
    options = "--as set --index 9" if count > 1 else ""
    new, said = rewritten(pcdp, "r.c", f"auto hops = {rows};", options)
    assert "2 /* beacon */" in new
    assert "\n4, // listen here" in new
    assert "on lines 1, 2" in said
    assert numbers(new)[:16] != POOR


def test_comments_on_rows_stay_and_are_pointed_out(pcdp):
    text = "int hops[2][16] = {\n/* A */ {@}, // link 1\n/* B */ {@} // link 2\n};"
    text = text.replace("@", LISTED)
    new, said = rewritten(pcdp, "r.c", text, "--index 8")
    assert without_values(new) == without_values(text)
    assert "check lines 2, 3" in said
    assert "of its own" not in said


def test_a_likely_end_marker_stays_last(pcdp):
    new, said = rewritten(pcdp, "r.c", f"int hops[] = {{{LISTED}, 0xFF}};")
    assert new.endswith("0xFF};")
    assert "--end-marker 255" in said


def test_a_likely_end_marker_among_tuples_stays_last(pcdp):
    text = "int hops[][2] = {" + "".join(f"{{7, {hop}}}, " for hop in POOR) + "{255, 255}};"
    new, _ = rewritten(pcdp, "r.c", text, "--as tuples")
    assert (new.endswith("{255, 255}};"), new.count("255"), new != text) == (True, 2, True)


@pytest.mark.parametrize(
    ("name", "frame", "record", "options"),
    [
        ("r.c", "struct h hops[] = {@};", "{{.ch = {0}, .dwell = {1}}}", ""),
        ("r.c", "int hops[][2] = {@};", "{{{1}, {0}}}", "--column 2"),
        ("r.py", "hops = [@]", "({0}, {1})", "--column 1"),
        ("r.go", "package p\nvar hops = []H{@}", "H{{Channel: {0}, Dwell: {1}}}", ""),
        ("r.rs", "const HOPS: [H; 16] = [@];", "H {{ channel: {0}, dwell: {1} }}", ""),
        ("r.json", '{"hops": [@]}', '{{"channel": {0}, "dwell": {1}}}', ""),
    ],
)
def test_the_other_fields_of_a_record_stay(pcdp, name, frame, record, options):
    def text(hops):
        records = (record.format(hop, 100 + slot**3 % 19) for slot, hop in enumerate(hops))
        return frame.replace("@", ", ".join(records))

    new, said = rewritten(pcdp, name, text(POOR), f"{options} --format json")
    assert text(POOR) != new == text(json.loads(said)["sequence"])


SWEEP, SWEEPS = list(range(1, 13)), [1, 2, 3, 4] * 4


@pytest.mark.parametrize(
    ("name", "old", "line"),
    [
        ("r.c", POOR, lambda slot, hop: f"{hop}, // {2400 + hop} MHz\n   // wifi {2 * hop}"),
        ("r.c", POOR, lambda slot, hop: f"{hop},\n// {2400 + hop} MHz"),
        ("r.c", SWEEP, lambda slot, hop: f"{2400 + hop}, // channel {hop}"),
        ("r.c", SWEEP, lambda slot, hop: f"{hop}, // frame {slot // 4} slot {slot % 4}"),
        ("r.c", SWEEP, lambda slot, hop: f"{hop}, // t={slot * 10 / 3:.1f} ms"),
        ("r.c", SWEEPS, lambda slot, hop: f"{10 * hop}, // slot {slot % 4} of frame"),
        ("r.csv", SWEEP, lambda slot, hop: f"{2400 + hop},{hop},{slot**2},x"),
        ("r.csv", SWEEPS, lambda slot, hop: f"{hop},{hop},{slot},{'low' if hop < 3 else 'high'}"),
        ("r.csv", SWEEPS, lambda slot, hop: f"{hop},{hop},{slot},{'tx' if slot % 2 else 'rx'}"),
    ],
)
def test_each_note_goes_with_what_it_speaks_of(pcdp, name, old, line):
    def text(hops):
        lines = "".join(line(slot, hop) + "\n" for slot, hop in enumerate(hops))
        return f"int hops[] = {{\n{lines}}};" if name == "r.c" else f"mhz,channel,time,x\n{lines}"

    Path(name).write_text(text(old))
    options = "--column mhz" if name == "r.csv" else ""
    hop_of = dict(zip(load(name, column="mhz" if options else None), old, strict=True))
    options += " --neighbours 2 --collisions 6" if old is SWEEP else ""
    new, said = rewritten(pcdp, name, text(old), f"{options} --format json")
    assert text(old) != new == text([hop_of[hop] for hop in json.loads(said)["sequence"]])


def test_an_irregular_cell_holds_its_row_alone(pcdp):
    rows = [f"{slot},{hop},{2400 + hop}\n" for slot, hop in enumerate(POOR)]
    rows[5] = "5,3,\n"
    new, _ = rewritten(pcdp, "r.csv", "slot,channel,freq\n" + "".join(rows), "--column channel")
    found = [numbers(row)[1:] for row in new.splitlines()[1:]]
    assert [row[0] for row in found] != POOR
    assert found.pop(5) == [3]
    assert all(frequency == 2400 + hop for hop, frequency in found)


@pytest.mark.parametrize("comment", ["// next is {}", "\n// ^ beacon {}\n// both ways"])
def test_comments_that_may_be_on_other_values_hold_them(pcdp, comment):
    lines = (f"{hop}, {comment.format(hop % 4 + 1)}\n" for hop in SWEEPS)
    text = "int hops[] = {\n// ours\n" + "".join(lines) + "};"
    new, said = rewritten(pcdp, "r.c", text)
    assert (new, "hold 16 of its values" in said) == (text, True)


def test_numbers_in_a_sweep_may_be_slots_or_channels(pcdp):
    text = "int hops[] = {\n" + "".join(f"{2400 + hop}, // {hop}\n" for hop in SWEEP) + "};"
    new, said = rewritten(pcdp, "r.c", text, "--neighbours 1")
    assert (new, "hold 12 of its values" in said) == (text, True)


def test_a_new_channel_among_octal_ones(pcdp):
    new, _ = rewritten(pcdp, "r.c", "int hops[] = {012, 024, 036};", "--repair --channels 10,20,99")
    assert new == "int hops[] = {012, 024, 0143};"


def test_no_spelling_is_lost(pcdp):
    text = "enum { SYNC = 1 };\nint hops[] = {2, SYNC, 0x1, 1, 2, 2, 3, 3, 3};"
    new, _ = rewritten(pcdp, "r.c", text)
    assert new != text
    assert sorted(re.findall(r"\w+", new)) == sorted(re.findall(r"\w+", text))


def test_a_column_of_the_slots_stays(pcdp):
    rows = [[str(slot), str(hop), str(300 + 7 * slot % 5)] for slot, hop in enumerate(POOR)]
    new, said = rewritten(pcdp, "r.csv", "slot,channel,dwell\n" + "\n".join(map(",".join, rows)))
    assert [line.split(",")[::2] for line in new.split()[1:]] == [row[::2] for row in rows]
    assert "column 'dwell' stays" in said


@pytest.mark.parametrize(
    ("name", "text", "options"),
    [
        ("r.c", "int link0[] = {@};\nint link1[] = {@};", "--as set"),
        ("r.py", "a = [@]\nb = [@]\nlinks = [a, b]", "--name links"),
        ("r.py", "links = {'l0': [@], 'l1': [@]}", "--as set"),
        ("r.c", "int hops[] = {@, 0,\n@, 0};", "--count 2 --end-marker 0"),
        ("r.c", "int hops[][17] = {{@, 0},\n{@, 0}};", "--as set --end-marker 0"),
        ("r.txt", "north: @\nsouth: @\n", "--as set"),
        ("r.m", "links = [@; @];", "--as set"),
        ("r.jsonl", "[@]\n[@]\n", ""),
        (
            "r.c",
            "int hops[] = {\n#ifdef US\n@,\n@\n#else\n7, 8\n#endif\n};",
            "--count 2 --define US",
        ),
    ],
)
def test_the_shapes_of_a_set(pcdp, name, text, options):
    new, said = rewritten(
        pcdp, name, text.replace("@", LISTED), f"{options} --index 8 --format json"
    )
    rows = json.loads(said)["sequences"]
    assert oracles.set_index(rows) <= 8
    assert new == re.sub("@", lambda _: str(rows.pop(0))[1:-1], text)


def test_each_file_of_a_set_gets_its_sequence(pcdp):
    Path("a.c").write_text(f"int hops[] = {{{LISTED}}};")
    save(POOR, "b.h")
    assert "one file" in pcdp("improve a.c b.h --format source").err
    rows = pcdp("improve a.c b.h --in-place --index 8 --format json").json["sequences"]
    assert [list(load("a.c")), list(load("b.h"))] == rows
    assert verify(load("b.h")).valid


def test_copies_change_together_unless_one_is_named(pcdp):
    text = f"const int tx_hops[] = {{{LISTED}}};\nconst int rx_hops[] = {{{LISTED}}};\n"
    first, second = map(numbers, rewritten(pcdp, "r.c", text)[0].splitlines())
    assert first == second != POOR
    new, said = rewritten(pcdp, "r.c", text, "--name tx_hops")
    assert numbers(new.splitlines()[1]) == POOR
    assert "rx_hops, line 2, holds the old table too" in said


@pytest.mark.parametrize("suffix", ["txt", "json", "csv", "h", "py", "rs", "tex", "sage", "g"])
@pytest.mark.parametrize("made", ["30 5 --min-gap 1 --pin 0=3", "40 8 --count 2 --channels 11:18"])
def test_a_file_of_ours_claims_the_new_figures(pcdp, suffix, made):
    name = f"t.{suffix}"
    pcdp(f"find {made} --method search --time-limit 0 -o {name}")
    old = Path(name).read_text()
    own_line = "" if suffix in ("json", "csv") else f"{old.split()[0]} Copyright, ours\n"
    before = load(name).design.index
    new, diff = rewritten(pcdp, name, own_line + old, f"--index {before - 1} --format diff")
    if shutil.which("patch"):
        subprocess.run(["patch", "-R", "-o", "old", name], input=diff, text=True, check=True)
        assert Path("old").read_text() == own_line + old
    report = verify(load(name))
    assert (report.valid, report.index < before, new.startswith(own_line)) == (True, True, True)
    assert new.count("derivation") <= 1


def test_notes_of_the_user_that_look_like_ours_stay(pcdp):
    notes = "// Changes:\n//   - channel 3 added\n// reason: the new antenna\n// before: v2\n"
    old = pcdp("find 21 7 --format c").out.replace("// pcdp ", "// See:\n//   - the log\n// pcdp ")
    new, _ = rewritten(pcdp, "t.h", notes + old, "--repair --exclude 0")
    assert (new.startswith(notes), "// See:\n//   - the log\n" in new) == (True, True)
    assert "CDM" in old
    assert "CDM" not in new


def test_keys_of_the_user_that_look_like_ours_stay(pcdp):
    old = pcdp("find 21 7 --format json").json | {"collisions_seen": 4}
    new, _ = rewritten(pcdp, "t.json", json.dumps(old), "--repair --exclude 0")
    assert (json.loads(new)["m"], json.loads(new)["collisions_seen"]) == (6, 4)


def test_blocks_keep_their_points_from_one(pcdp):
    new, _ = rewritten(pcdp, "r.g", "B := [[1, 2, 3], [4, 5, 6], [7, 8, 9]];")
    assert (sorted(numbers(new)), load("r.g").design.index) == (list(range(1, 10)), 3)


def test_digits_stay_digits(pcdp):
    new, _ = rewritten(pcdp, "r.txt", "000111222\n")
    assert (sorted(new), oracles.index_of(new.strip())) == (sorted("000111222\n"), 3)

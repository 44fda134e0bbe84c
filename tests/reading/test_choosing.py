"""Which of a file's lists is the table: the right one, a question, or a guess that says so."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from pcdp_sat import InputError, load
from pcdp_sat.reading.names import Mark, mark_of

HOPS = [11, 11, 11, 15, 15, 15, 20, 20, 20, 25, 25, 25]
LISTED = ", ".join(map(str, HOPS))


@pytest.fixture
def given(pcdp, inputs):
    shutil.copytree(inputs / "choosing", ".", dirs_exist_ok=True)
    return pcdp


@pytest.mark.parametrize(
    ("mark", "names"),
    [
        (Mark.HOPS, "hop HOPS_US kHopTable hoptab FHSSsequence freqHops hop2 hopping.table Hop#"),
        (Mark.CHANNELS, "ch_no chans chanlist usFreqTable MHz f/kHz center_hz Freq.(MHz) sequence"),
        (
            Mark.NONE,
            "chopper_gain shop hope exchange change frequent sine_table led_pattern init_sequence "
            "bandwidth_khz bw_kHz channel_width hop_delay_ms num_channels hops.gain offset_hz "
            "hop_antenna channel_load adc_channels blocked_channels hops_to_gateway",
        ),
    ],
)
def test_a_name_speaks_of_hops_by_whole_words(mark, names):
    assert {name: mark_of(name) for name in names.split()} == dict.fromkeys(names.split(), mark)


@pytest.mark.parametrize(
    "name", ["bandwidth.csv", "bandwidth_constant.csv", "quote.json", "own_version.json"]
)
def test_the_hops_are_found(given, name):
    assert (list(load(name)), load(name).is_guess, load(name).remarks) == (HOPS, False, ())


def test_the_column_of_hops_is_the_one_that_is_rewritten(given):
    assert given("improve bandwidth.csv --in-place").code == 0
    rows = [line.split(",") for line in Path("bandwidth.csv").read_text().split()[1:]]
    assert [int(row[1]) for row in rows] != HOPS == sorted(int(row[1]) for row in rows)
    assert all(width == ("125" if int(hop) < 20 else "250") for _, hop, width in rows)


@pytest.mark.parametrize(
    ("heading", "column"),
    [
        ("slot,hop,bandwidth_khz", 1),
        ("hop,channel,dwell_ms", 1),
        ("slot,channel_width_khz,MHz", 2),
        ("slot,exchange,ch", 2),
        ("slot,hop,freq_mhz", None),
        ("slot,value,bandwidth_khz", None),
        ("slot,ARFCN,hop_retries", None),
    ],
)
def test_a_column_is_taken_if_it_is_the_only_likely_one(tmp_path, heading, column):
    rows = [(slot, hop, 900 + hop) for slot, hop in enumerate(HOPS)]
    path = tmp_path / "table.csv"
    path.write_text("\n".join([heading, *(",".join(map(str, row)) for row in rows)]))
    if column:
        assert list(load(path)) == [row[column] for row in rows]
    else:
        with pytest.raises(InputError, match="--column"):
            load(path)


def test_hops_that_count_up_are_not_taken_for_slots(tmp_path):
    (path := tmp_path / "sweep.csv").write_text("slot,hop,power\n0,0,7\n1,1,9\n2,2,7\n")
    assert list(load(path)) == [0, 1, 2]


def test_hop_numbers_with_a_gap_are_not_taken_for_the_table(tmp_path):
    (path := tmp_path / "gap.csv").write_text("hop,code\n1,7\n2,9\n4,7\n5,8\n")
    with pytest.raises(InputError, match="missing"):
        load(path)


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("improve payload.ino --in-place", 2, ["line 5 changes msg"]),
        ("verify flow.grc", 2, ["vector", "text"]),
        ("verify call_argument.ipynb", 2, ["no table"]),
        ("verify difference_set.txt", 0, ["may be a block"]),
        ("verify end_marker.c", 0, ["--end-marker 0"]),
        ("improve rows_flat.c --in-place", 2, ["--as set --count 3"]),
        ("verify many_tables.java", 2, ["--name usFreqTable"]),
        ("verify stub_wrapper.rs", 2, ["HOPS_EU, line 2: it is", "HOPS_US, line 3: it", "HOPS, "]),
        ("verify pattern.f90", 2, ["Fortran is not read"]),
        ("verify own_index.json", 1, ['key "index"']),
    ],
)
def test_what_is_in_doubt_is_said(given, inputs, line, code, words):
    result, name = given(line), line.split()[1]
    assert (result.code, [w for w in words if w not in result.out + result.err]) == (code, [])
    assert Path(name).read_bytes() == (inputs / "choosing" / name).read_bytes()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.java", f"int[] hops = {{{LISTED}}};\nvoid f() {{ send(hops);\nhops[0]++; }}"),
        ("a.c", f"int hops[] = {{{LISTED}}};\nvoid f() {{ send(hops);\nmemset(hops, 0, 4); }}"),
        ("a.cpp", f"int hops[] = {{{LISTED}}};\nvoid f() {{ shuffle(begin(hops), end(hops)); }}"),
        ("a.py", f"hops = [{LISTED}]\nsend(hops)\nhops[0] += 1"),
        ("a.go", f"package a\nvar hops = []int{{{LISTED}}}\nfunc f() {{ send(hops)\nhops[0]++ }}"),
    ],
)
def test_a_possible_change_hides_no_certain_one(pcdp, name, text):
    Path(name).write_text(text)
    result = pcdp(f"improve {name} --in-place")
    assert (result.code, "changes hops" in result.err) == (2, True)


@pytest.mark.parametrize("row", ["// {}\n{},", "/* {} */ {},"])
@pytest.mark.parametrize(
    ("labels", "option", "code"),
    [
        (["link 0", "link 1"], "", 2),
        (["link 0", "link 1"], "--as sequence", 0),
        (["slots 0-5", "slots 6-11"], "", 0),
    ],
)
def test_values_cross_labelled_rows_only_when_asked(pcdp, row, labels, option, code):
    rows = (row.format(label, str(HOPS[i * 6 : i * 6 + 6])[1:-1]) for i, label in enumerate(labels))
    Path("a.c").write_text("int hops[] = {\n" + "\n".join(rows) + "\n};")
    assert pcdp(f"improve a.c --in-place {option}").code == code


@pytest.mark.parametrize(("other", "code"), [("chopper_gain", 2), ("rxHops", 0)])
def test_equal_values_are_rewritten_together_only_if_both_are_hops(pcdp, other, code):
    Path("a.c").write_text(
        text := f"int {other}[] = {{{LISTED}}};\nint hop_table[] = {{{LISTED}}};"
    )
    assert load("a.c").is_guess is False
    assert pcdp("improve a.c --in-place").code == code
    assert Path("a.c").read_text().count(LISTED) == (text.count(LISTED) if code else 0)


def test_two_keys_that_speak_of_hops_get_a_question(pcdp):
    Path("a.json").write_text(f'{{"sequence": [1, 0, 1], "hop_table": [{LISTED}]}}')
    assert "--name hop_table" in pcdp("verify a.json").err
    assert list(load("a.json", name="sequence")) == [1, 0, 1]


@pytest.mark.parametrize(
    ("name", "text", "option"),
    [
        ("sine_table.c", None, "--name sine_table"),
        ("lookup_table.ts", None, "--name mixTable"),
        ("a.h", f"int gains[] = {{{LISTED}}};", "--name gains"),
        ("a.h", "int ramp[2][2] = {{0, 1}, {2, 3}};", "--name ramp"),
        ("a.json", f'{{"gains": [{LISTED}]}}', "--name gains"),
        ("a.yaml", f"gains: [{LISTED}]", "--name gains"),
        ("a.csv", "slot,rssi\n0,7\n1,7\n2,9\n3,9", "--column rssi"),
    ],
)
def test_a_guess_is_called_one_in_the_first_lines(given, name, text, option):
    if text:
        Path(name).write_text(text)
    assert "guess" in given(f"verify {name}").out.splitlines()[1]
    assert "guess" in given(f"improve {name} --time-limit 0").out.splitlines()[0]
    assert option in given(f"verify {name} --format json").json["remark"]
    assert given(f"verify {name} --format json").json["is_guess"] is True
    assert given(f"verify {name} {option} --format json").json["is_guess"] is False


@pytest.mark.skipif(os.name != "posix", reason="needs a terminal")
@pytest.mark.parametrize(("reply", "code"), [("y", 0), ("n", 2), ("", 2)])
def test_a_terminal_is_asked_before_a_guess_is_rewritten(pcdp, command, reply, code):
    Path("a.c").write_text(text := f"int gains[] = {{{LISTED}}};")
    terminal, device = os.openpty()
    with subprocess.Popen(command("improve a.c --in-place"), stdin=device, stderr=device) as run:
        os.close(device)
        shown = b""
        while b"Rewrite it?" not in shown:
            shown += os.read(terminal, 4096)
        os.write(terminal, f"{reply}\n".encode())
    os.close(terminal)
    assert (run.returncode, Path("a.c").read_text() == text) == (code, bool(code))

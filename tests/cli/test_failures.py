"""A failure is never a verdict, and never costs a file."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

import pcdp_sat
from pcdp_sat.cli import pcdp as root
from pcdp_sat.cli import run

KEPT = "the only copy of a good table\n"
needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and limits")


class Case(NamedTuple):
    works: str
    fails: str
    code: int
    reads: str | None = None


CASES = [
    Case("find 9 --channels three", "find 14 3 --index 4", 1, "three"),
    Case("find 5 5 --against five", "find 5 5 --count 9 --index 1", 1, "five"),
    Case("improve hops --channels three", "improve hops --min-gap 9", 1, "three"),
    Case("plan 21 7", "plan 39 3", 3),
    Case("enumerate 7 3", "enumerate 40 4 --time-limit 0", 3),
    Case("verify hops", "verify missing", 2, "hops"),
    Case("plot hops --format svg", "plot missing --format svg", 2, "hops"),
    Case("ingredient cdm 7", "ingredient cdm 8", 1),
    Case("encode 4 2 --model model", "encode 4 2 --model timeout", 3, "model"),
    Case("grid --n 5 --m 2 --store s.db", "grid --n 5 --store hops", 2, "s.db"),
    Case("merge s.db --store t.db", "merge hops --store t.db", 2, "s.db"),
    Case("table --store s.db", "table --store hops", 2, "s.db"),
    Case("check proof p.drat", "check proof missing", 2, "p.cnf"),
    Case("check atlas --store s.db", "check atlas --n 300:400", 2, "s.db"),
    Case("crosscheck --limit 30", "crosscheck --limit 1", 2),
    Case("sync find 7 2 --index 1", "sync find 7 2 --index 7", 1),
    Case("sync verify code", "sync verify code --index 9", 1, "code"),
    Case("sync frame code data", "sync frame code hops", 2, "data"),
    Case("sync recover code stream", "sync recover code flat", 3, "stream"),
]
every_command = pytest.mark.parametrize("case", CASES, ids=lambda case: case.works)


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prepared")
    files = {"three": "5 6 9", "five": "0 1 2 3 4", "hops": "5 5 5 6 6 6 9 9 9", "data": "0 1 1"}
    files |= {"model": "v 1 3 6 8 0", "timeout": "s TIMEOUT", "code": "0 1 1 1 * * *"}
    files |= {"stream": "0 1 1 1 0 0 1 " * 3, "flat": "1 " * 30}
    for name, text in files.items():
        (folder / name).write_text(text)
    pcdp_sat.prove(pcdp_sat.find(6, 2), folder / "p.drat", time_limit=120)
    pcdp_sat.solve_grid(5, 2, store=folder / "s.db")
    return folder


@pytest.fixture
def ready(pcdp, prepared, monkeypatch):
    shutil.copytree(prepared, ".", dirs_exist_ok=True)
    checks = sys.modules[pcdp_sat.cross_check.__module__].CHECKS
    for result in list(checks)[1:]:
        monkeypatch.delitem(checks, result)
    return pcdp


def test_the_table_has_every_command():
    assert {case.works.split()[0] for case in CASES} == set(root.list_commands(None))


@every_command
@pytest.mark.parametrize("form", ["", "--format json"])
def test_a_failed_run_keeps_the_file(ready, case, form):
    Path("kept").write_text(KEPT)
    line = case.fails if "--format" in case.fails else f"{case.fails} {form}"
    assert ready(line, "-o", "kept").code == case.code
    assert Path("kept").read_text() == KEPT


@every_command
def test_a_good_run_replaces_the_file_and_keeps_its_mode(ready, case):
    Path("kept").write_text(KEPT)
    Path("kept").chmod(0o640)
    mode = Path("kept").stat().st_mode
    assert ready(case.works, "-o", "kept").code == 0
    assert (Path("kept").read_text() != KEPT, Path("kept").stat().st_mode) == (True, mode)


@pytest.mark.parametrize("case", [c for c in CASES if c.reads], ids=lambda case: case.works)
def test_no_command_overwrites_its_input(ready, case):
    before = Path(case.reads).read_bytes()
    os.link(case.reads, "alias")
    for name in case.reads, "alias":
        result = ready(case.works, "-o", name)
        assert (result.code, "overwrite" in result.err) == (2, True)
    assert Path(case.reads).read_bytes() == before


@needs_linux
@every_command
def test_a_full_disk_and_a_closed_pipe(ready, case, monkeypatch):
    def no_room(_):
        raise OSError(28, "No space left on device")

    Path("kept").write_text(KEPT)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", no_room)
        result = ready(case.works, "-o", "kept")
    messages = 2 if case.works.startswith("merge") else 1  # it has changed its store by then
    assert (result.code, result.err.count("\n"), Path("kept").read_text()) == (4, messages, KEPT)
    assert not list(Path().glob(".pcdp*"))

    reader, writer = os.pipe()
    os.close(reader)
    for target, code in ("/dev/full", 4), (writer, 141):
        with open(target, "wb", buffering=0) as raw, monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", type("Stream", (), {"buffer": raw, "isatty": raw.isatty}))
            assert run(case.works.split()) == code


@needs_linux
@pytest.mark.parametrize(
    ("shell", "code", "messages"),
    [
        ("{} find 9 3 >/dev/full", 4, 1),
        ("{} --help >/dev/full", 4, 1),
        ("{} find 9 3 >&-", 4, 1),
        ("{} find 9 3 2>&-", 0, 0),
        ("{} find 9 x 2>/dev/full", 2, 0),
        ("{} verify - <&-", 2, 1),
        ("set -o pipefail; {} find 300000 100000 | head -c 1", 141, 0),
        ("{} find 9 3 -o " + "x" * 300, 4, 1),
        ("{} find 9 3 -o " + "x" * 255, 0, 0),
        ("echo 1 2 1 > t; {} verify - -o t < t", 2, 1),
        ("ulimit -f 8; {} find 14 3 --index 4 --time-limit 99 --proof p.drat", 4, 1),
        ("ulimit -v 2000000; {} find 9 3 --sizes 1^16777216,1^16777216,1^16777216", 2, 1),
        ("ulimit -v 2000000; {} find 9 3 --channels 0:16777215,0:16777215", 2, 1),
        ("ulimit -v 2000000; {} find 9 3 --pin 0:16777215,0:16777215=1", 2, 1),
        ("ulimit -v 2000000; {} ingredient cdm 1:16777215,1:16777215", 2, 1),
    ],
    ids=lambda value: str(value)[:50],
)
def test_the_real_process(pcdp, command, shell, code, messages):
    result = subprocess.run(
        ["bash", "-c", shell.format(" ".join(command("")))], capture_output=True
    )
    assert (result.returncode, result.stderr.count(b"\n")) == (code, messages), result.stderr
    assert not list(Path().glob("p.*"))


@pytest.mark.parametrize(
    "error", [ZeroDivisionError(), EOFError(), MemoryError(), pcdp_sat.InvalidDesignError("x")]
)
def test_a_bug_is_no_verdict(pcdp, monkeypatch, error):
    def fail(*_):
        raise error

    monkeypatch.delenv("PCDP_TRACEBACK", raising=False)
    monkeypatch.setattr("pcdp_sat.problems.sequences.plans_for", fail)
    result = pcdp("find 9 3")
    assert (result.code, result.out, result.err.count("\n")) == (4, "", 1)


@pytest.mark.parametrize(
    "line", ["find 14 3 --index 4", "ingredient cdm 8", "sync find 7 2 --index 7"]
)
def test_a_script_can_read_a_failure_from_a_new_file(pcdp, line):
    Path("empty.json").touch()
    for name in "new.json", "new.json", "empty.json":
        assert pcdp(line, "-o", name).code == 1
        assert json.loads(Path(name).read_text())["status"] == "impossible"


@pytest.mark.parametrize(
    ("line", "condition"),
    [
        ("find 14 3 --index 4", "n = 14, m = 3, index <= 4"),
        ("find 9 2 --min-gap 1", "n = 9, m = 2, gap >= 1"),
        ("find 5 5 --count 9 --index 1", "n = 5, m = 5, count = 9, index <= 1"),
        ("sync find 7 2 --index 7", "n = 7, alphabet 2, index >= 7"),
    ],
)
def test_impossible_names_its_condition(pcdp, line, condition):
    assert pcdp(line).out.splitlines()[0].endswith(condition)
    assert pcdp(line, "--format", "json").json["condition"] == condition


POOR = "// ours\nint hops[] = {" + "1, 1, 2, 2, 3, 3, " * 14 + "1};\nint tune(void);\n"


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ("--min-gap 9", 1),
        ("--index 28 --time-limit 0 --method search", 3),
        ("--repair --min-gap 9", 1),
        ("--name missing", 2),
        ("--repair --channels 1,2,9999999999", 2),
        ("--index 40 -o other.c", 2),
    ],
)
@pytest.mark.parametrize("form", ["", "--format json", "--format diff"])
def test_a_failed_run_in_place_keeps_the_file(pcdp, options, code, form):
    Path("radio.c").write_text(POOR)
    assert pcdp(f"improve radio.c --in-place {options} {form}").code == code
    assert (Path("radio.c").read_text(), os.listdir()) == (POOR, ["radio.c"])


@pytest.mark.parametrize("step", ["fsync", "replace"])
@pytest.mark.parametrize(
    ("error", "code"), [(OSError(28, "No space left on device"), 4), (KeyboardInterrupt(), 130)]
)
def test_a_failed_write_in_place_keeps_every_file(pcdp, monkeypatch, step, error, code):
    def fail(*_):
        raise error

    for name in "a.c", "b.c":
        Path(name).write_text(POOR)
    monkeypatch.setattr(os, step, fail)
    assert pcdp("improve a.c b.c --in-place --index 50").code == code
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"a.c": POOR, "b.c": POOR}


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links")
def test_a_file_changed_in_place_keeps_its_mode_and_its_link(pcdp):
    Path("radio.c").write_text(POOR)
    Path("radio.c").chmod(0o640)
    Path("link.c").symlink_to("radio.c")
    assert pcdp("improve link.c --in-place --index 40").code == 0
    assert (Path("link.c").is_symlink(), Path("radio.c").stat().st_mode & 0o777) == (True, 0o640)
    assert Path("radio.c").read_text() != POOR


@needs_linux
def test_no_room_for_the_new_file_costs_no_old_one(pcdp, command):
    Path("radio.c").write_text(long := POOR + "// more\n" * 9000)
    line = shlex.join(command("improve radio.c --in-place --method stored --no-keep"))
    assert subprocess.run(["bash", "-c", f"ulimit -f 8; {line}"], check=False).returncode == 4
    assert (Path("radio.c").read_text(), os.listdir()) == (long, ["radio.c"])


def test_writing_over_the_input_loses_no_code(pcdp, inputs):
    shutil.copy(inputs / "code_after.c", "radio.c")
    assert pcdp("improve radio.c -o radio.c").code == 2
    assert "tune(" in Path("radio.c").read_text()
    Path("alone.h").write_text("#pragma once\n// ours\nconst int hops[] = {\n 1, 1, 2, 2, 3, 3};\n")
    assert [pcdp("improve alone.h -o alone.h").code for _ in range(2)] == [0, 0]


def test_a_proof_needs_a_file_of_its_own(pcdp):
    assert pcdp("find 6 2 --proof -").code == 2
    assert pcdp("find 6 2 --proof p.drat -o p.cnf").code == 2
    assert pcdp("find 6 2 --proof /dev/stdout").code == 2


@pytest.mark.skipif(not Path("/proc/self/fd").exists(), reason="needs Linux's names for streams")
@pytest.mark.parametrize(
    ("path", "redirection"),
    [
        ("/dev/stdout", ">>log"),
        ("/dev/stderr", "2>>log"),
        ("/dev/fd/5", "5>>log"),
        ("/proc/self/fd/1", ">>log"),
        ("/proc/$$/fd/5", "5>>log"),
        ("link", ">>log"),
        ("/dev/stdout", ">log"),
    ],
)
def test_an_open_file_is_written_to_and_not_replaced(pcdp, command, path, redirection):
    Path("link").symlink_to("/dev/stdout")
    Path("log").write_text("first\n")
    run, number = " ".join(command("")), redirection.partition(">")[0] or 1
    script = f"exec {redirection}; echo second >&{number}; "
    script += f"{run} find 9 3 -o {path}; echo last >&{number}"
    subprocess.run(["bash", "-c", script], check=True)
    before = "first\nsecond\n" if ">>" in redirection else "second\n"
    assert Path("log").read_text() == before + pcdp("find 9 3").out + "last\n"


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links")
@pytest.mark.parametrize(
    "line",
    [
        "find 9 3 -o loop",
        "find 9 3 -o loop/inside",
        "find 6 2 --proof loop",
        "verify loop",
        "find 9 --channels loop",
        "grid --n 5 --m 2 --store loop",
        "table --store loop",
        "merge loop --store new.db",
    ],
)
def test_a_loop_of_links_is_named(pcdp, line):
    Path("loop").symlink_to("back")
    Path("back").symlink_to("loop")
    result = pcdp(line)
    assert (result.code, "loop" in result.err, "symbolic links" in result.err) == (2, True, True)
    assert Path("loop").is_symlink()

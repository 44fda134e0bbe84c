import os
import signal
import subprocess
import sys
from pathlib import Path

import oracles
import psutil
import pytest

KEYS = {
    "format_version",
    "kind",
    "n",
    "m",
    "status",
    "index",
    "lower_bound",
    "sequence",
    "derivation",
}


@pytest.mark.parametrize(
    ("line", "status", "code"),
    [
        ("240 40", "optimal", 0),
        ("83 3 --method stored", "found", 0),
        ("14 3 --index 4", "impossible", 1),
        ("39 3 --method construct", "unknown", 3),
    ],
)
def test_status_and_exit_code(pcdp, line, status, code):
    result = pcdp(f"find {line} --format json")
    assert (result.code, result.json["status"], result.err) == (code, status, "")
    assert result.json.keys() >= KEYS
    assert (result.json["sequence"] is None) == (result.json["index"] is None) == (code > 0)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("find -5 2", "n must be at least 1"),
        ("find 9", "--channels"),
        ("find 9 3 --sizes 3,3,4", "sum to 10"),
        ("find 9 3 --channels 0:1", "2 channels"),
        ("find 9 3 --channels 0:2:78", "FIRST:LAST:STEP"),
        ("find 9 3 --pin 0", "SLOTS=CHANNEL"),
        ("find 9 3 --min-gap x", "must be a number"),
        ("find 9 3 -o nowhere/file", "cannot write"),
        ("verify nothing.txt", "cannot read nothing.txt"),
        ("table --store nothing.db", "no such store"),
        ("encode 5000 50", "clauses"),
    ],
)
def test_bad_usage(pcdp, line, cause):
    result = pcdp(line)
    assert (result.code, result.out) == (2, "")
    assert cause in result.err


def test_a_failure_does_not_overwrite_a_table(pcdp):
    Path("table.h").write_text("kept")
    assert pcdp("find 6 2 --index 3 -o table.h").code == 1
    assert Path("table.h").read_text() == "kept"


def test_a_failed_improvement_in_place_keeps_the_table(pcdp):
    Path("table.json").write_text("[0, 1, 2]")
    assert pcdp("improve table.json --min-gap 2 -o table.json").code == 1
    assert Path("table.json").read_text() == "[0, 1, 2]"


def test_plan(pcdp):
    assert "Dinitz-Stinson" in pcdp("plan 150 50").out
    assert pcdp("plan 39 3").code == 3
    assert "hole of order 4" in pcdp("find 60 20 --family triples").out


def test_a_pipeline(command):
    found = subprocess.check_output(command("find 21 7"))
    assert subprocess.check_output(command("verify -"), input=found).startswith(b"valid")


@pytest.mark.parametrize("line", ["--help", "find 240 80", "find 240 40", "verify design"])
def test_quick_commands_load_no_solver_and_no_compiler(pcdp, line):
    pcdp("find 9 3 -o design")
    script = f"import sys, pcdp_sat.cli as c; c.run({line.split()}); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numba", "pysat", "ortools", "matplotlib", "rich"} & set(loaded)


@pytest.mark.usefixtures("posix_signals")
@pytest.mark.parametrize("method", ["sat", "cpsat"])
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_no_solver_outlives_the_command(command, wait_until, method, stop):
    with subprocess.Popen(command(f"find 83 3 --method {method} --time-limit 600")) as run:
        children = psutil.Process(run.pid).children
        wait_until(lambda: any(sum(child.cpu_times()[:2]) > 1 for child in children()))
        solvers = children()
        run.send_signal(getattr(signal, stop))
    assert run.returncode == {"SIGKILL": -9, "SIGINT": 130}[stop]
    assert wait_until(lambda: all(map(has_ended, solvers)))


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.usefixtures("posix_signals")
def test_ctrl_c_on_a_terminal_gives_the_best_so_far(command):
    terminal, device = os.openpty()
    line = command("find 83 3 --method search --time-limit 600")
    with subprocess.Popen(
        line, stdout=subprocess.PIPE, stderr=device, env=os.environ | {"TERM": "xterm"}
    ) as run:
        os.close(device)
        shown = b""
        while b"best index" not in shown:
            shown += os.read(terminal, 4096)
        run.send_signal(signal.SIGINT)
        hops = run.communicate()[0].splitlines()[-1].split()
    os.close(terminal)
    assert (run.returncode, len(hops)) == (130, 83)
    assert oracles.index_of(hops) > 27


def test_the_readme_shows_what_the_command_prints(pcdp):
    readme = (Path(__file__).parents[2] / "README.md").read_text()
    assert f"$ pcdp find 21 7\n{pcdp('find 21 7').out}```" in readme

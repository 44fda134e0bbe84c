"""Every long run can be stopped, and says so if its time ran out."""

import os
import pkgutil
import re
import shutil
import signal
import sqlite3
import subprocess
import threading
from contextlib import closing
from pathlib import Path

import numpy as np
import psutil
import pytest
from pysat.card import CardEnc

import pcdp_sat
from pcdp_sat.atlas.cells import Cell
from pcdp_sat.atlas.store import Store
from pcdp_sat.cli import pcdp as root
from pcdp_sat.designs import design, sequence_set
from pcdp_sat.problems import repair
from pcdp_sat.support import clock

KEPT = "the only copy of a good table\n"
POOR = "int hops[] = {" + "1, 1, 2, 2, 3, 3, " * 14 + "1};\n"
LONG_COMMANDS = [
    "find 83 3 --method search --time-limit 600",
    "find 83 3 --method cpsat --time-limit 600",
    "improve radio.c --method search --time-limit 600",
    "verify ../long.npy",
    "plot ../long.npy --format svg",
    "plan 1:10000 40",
    "enumerate 40 4 --time-limit 600",
    "ingredient cdm 74:75 --rows 5 --time-limit 600",
    "encode 150 100 --index 200",
    "grid --n 83 --m 3 --store new.db --time-limit 600",
    "merge ../unproved.db --store new.db",
    "table",
    "check atlas --slow",
    "crosscheck --limit 1000",
    "sync find 2000 2 --index 100 --time-limit 600",
]
VERDICTS = (b"invalid", b"impossible: (75", b"does not follow", b"false bound", b"Traceback")


@pytest.fixture(scope="module")
def long_inputs(tmp_path_factory):

    folder = tmp_path_factory.mktemp("long")
    np.save(folder / "long.npy", np.random.default_rng(0).permutation(1_000_000) % 300)
    unproved = pcdp_sat.Answer(83, 3, pcdp_sat.Status.UNKNOWN, pcdp_sat.Bound(28, "sat", ""))
    with Store(folder / "unproved.db", create=True) as store:
        store.save(Cell(unproved, seconds=600))
    return folder


def cpu_seconds(pid):
    process = psutil.Process(pid)
    return sum(one.cpu_times().user for one in (process, *process.children(recursive=True)))


@pytest.fixture
def interrupted(posix_signals, command, wait_until, long_inputs, monkeypatch, tmp_path):
    """Run a command beside the long inputs until it is well into its work, and press Ctrl-C."""
    (long_inputs / tmp_path.name).mkdir()
    monkeypatch.chdir(long_inputs / tmp_path.name)

    def run_until_ctrl_c(line, times=1):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen(command(line), start_new_session=True, **pipes) as process:
            for press in range(times):
                wait_until(lambda press=press: cpu_seconds(process.pid) > 1.2 + press / 5)
                os.killpg(process.pid, signal.SIGINT)  # as a terminal does
            out, err = process.communicate()
        return process.returncode, out, err

    return run_until_ctrl_c


def test_the_table_has_every_command():
    assert {line.split()[0] for line in LONG_COMMANDS} == set(root.list_commands(None))


@pytest.mark.parametrize("line", LONG_COMMANDS)
def test_ctrl_c_gives_no_verdict_and_costs_no_file(interrupted, line):
    Path("radio.c").write_text(POOR)
    Path("kept").write_text(KEPT)
    code, out, err = interrupted(f"{line} -o kept")
    assert (code, [verdict for verdict in VERDICTS if verdict in out + err]) == (130, [])
    assert (Path("kept").read_text(), Path("radio.c").read_text()) == (KEPT, POOR)
    assert set(os.listdir()) <= {"kept", "radio.c", "new.db"}


def test_ctrl_c_gives_the_best_so_far(interrupted):
    code, out, _ = interrupted("find 83 3 --method search --time-limit 600 --format c")
    assert (code, b"hops[HOPS_LENGTH]" in out) == (130, True)


def test_ctrl_c_changes_nothing_in_place(interrupted):
    Path("radio.c").write_text(POOR)
    code, _, err = interrupted("improve radio.c --in-place --method search --time-limit 600")
    assert (code, b"left as it" in err, Path("radio.c").read_text()) == (130, True, POOR)


def test_a_second_ctrl_c_does_not_wait_for_the_verifier(interrupted):
    assert interrupted("find 8000000 1000", times=2) == (130, b"", b"")


@pytest.mark.usefixtures("posix_signals")
@pytest.mark.parametrize(
    ("line", "library", "function"),
    [
        ("check atlas --n 119 --m 2", "ortools.sat.python.cp_model.CpSolver", "solve"),
        ("check proof p.drat", "dratify", "check_proof"),
    ],
)
def test_ctrl_c_inside_a_checker_gives_no_verdict(pcdp, monkeypatch, line, library, function):
    owner = pkgutil.resolve_name(library)
    check, is_over = getattr(owner, function), threading.Event()

    def press_ctrl_c_and_hang(*arguments, **options):
        os.kill(os.getpid(), signal.SIGINT)
        is_over.wait(120)
        return check(*arguments, **options)

    pcdp("find 6 2 --proof p.drat")
    monkeypatch.setattr(shutil, "which", lambda _: None)
    monkeypatch.setattr(owner, function, press_ctrl_c_and_hang)
    result = pcdp(line)
    is_over.set()
    assert (result.code, result.out) == (130, "")


@pytest.mark.usefixtures("posix_signals")
@pytest.mark.parametrize("lock", ["EXCLUSIVE", "IMMEDIATE", "DEFERRED"])
def test_a_wait_for_a_store_ends_with_ctrl_c_or_with_the_lock(pcdp, lock):
    for name, n in ("s.db", 5), ("more.db", 6):
        with Store(Path(name), create=True) as store:
            store.save(Cell(pcdp_sat.find(n, 3)))
    with closing(sqlite3.connect("s.db", check_same_thread=False)) as other:
        other.executescript(f"BEGIN {lock}; SELECT * FROM cells")
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
        assert pcdp("merge more.db --store s.db").code == 130
        threading.Timer(0.3, other.rollback).start()
        assert pcdp("merge more.db --store s.db").code == 0
    assert {cell.n for cell in pcdp_sat.load_cells("s.db")} == {5, 6}


def test_an_interrupted_grid_names_its_store(pcdp, monkeypatch):
    save = Store.save

    def save_and_press_ctrl_c(store, cell):
        save(store, cell)
        raise KeyboardInterrupt

    monkeypatch.setattr(Store, "save", save_and_press_ctrl_c)
    result = pcdp("grid --n 9 --store s.db --workers 1")
    assert (result.code, "Ctrl-C" in result.out, "changed s.db" in result.err) == (130, True, True)


def test_pysat_never_encodes_in_the_thread_where_it_would_take_ctrl_c(pcdp, monkeypatch):
    threads, encode = set(), CardEnc.atmost

    def noting_the_thread(*arguments, **options):
        threads.add(threading.current_thread())
        return encode(*arguments, **options)

    monkeypatch.setattr(CardEnc, "atmost", noting_the_thread)
    assert pcdp("encode 9 3 --index 3").code == 0
    assert threads
    assert threading.main_thread() not in threads


def test_an_order_past_a_limit_is_refused_before_another_is_searched(pcdp):
    result = pcdp("ingredient cdm 21,27,29 --rows 7 --time-limit 9999")
    assert (result.code, "not n = 27" in result.err) == (2, True)


@pytest.fixture
def verifications(monkeypatch):
    """The sizes of the tables that are measured. Each takes too long for another to follow."""
    sizes = []

    def count(module, name):
        measure = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *a: sizes.append(a[0].size) or measure(*a))

    count(design, "measure_index")
    count(sequence_set, "worst_by_pair")
    monkeypatch.setattr(clock, "_GRACE_SECONDS", 0)
    return sizes


@pytest.mark.parametrize(
    "line",
    [
        "find 256 64 --count 40",
        "find 256 64 --count 40 --min-gap 2",
        "find 1000 200 --count 101 --key oak",
        "find 256 64 --count 40 --zone 5",
        "find 16001 101 --pin 0=1",
        "find 16000 100 --method search",
        "improve table.npy",
    ],
)
def test_one_table_is_verified_after_the_time_limit(pcdp, verifications, line):
    np.save("table.npy", np.arange(16000) % 100)
    result = pcdp(f"{line} --time-limit 0 --format json")
    assert (result.code, result.json["timed_out"]) == (0, True)
    assert len([size for size in verifications if size > 10_000]) == 1


def test_a_long_repair_that_needs_no_search_outlasts_the_time_limit(pcdp, monkeypatch):
    monkeypatch.setattr(repair, "_LAST_RESORT_SECONDS", 0.01)
    np.save("table.npy", np.arange(200_000) % 50)
    result = pcdp("improve table.npy --repair --exclude 1 --time-limit 0 --format json")
    assert (result.code, result.json["changed"]) == (0, 4000)


@pytest.mark.parametrize(
    ("finishes", "runs_out"),
    [
        ("find 21 7", "find 83 3"),
        ("find 83 3 --method stored", "find 83 3 --method sat --index 27"),
        ("find 21 7 --pin 0=1 --key oak", "find 83 3 --pin 0=1 --key oak"),
        ("find 1000 79 --count 16 --method construct", "find 247 13 --count 8"),
        (
            "find 12 12 --count 2 --zone 0 --method construct --time-limit 99",
            "find 240 40 --window 9",
        ),
        ("improve best.c", "improve radio.c"),
        ("improve best.c --repair --time-limit 99", "improve radio.c --repair --rounds"),
        ("ingredient cdm 7:8", "ingredient cdm 26:27 --rows 5"),
        ("ingredient cdm 27 --rows 5 --method stored", "ingredient cdm 27 --rows 5"),
        ("sync find 7 2 --index 7", "sync find 99 2 --index 9"),
        ("enumerate 7 3 --time-limit 99", "enumerate 40 4"),
        ("grid --n 9 --m 3 --store s.db", "grid --n 83 --m 3 --store s.db"),
    ],
)
def test_an_answer_says_if_time_ran_out(pcdp, finishes, runs_out):
    Path("radio.c").write_text(POOR)
    pcdp("find 9 3 -o best.c")
    for line, is_cut_short in (finishes, False), (runs_out, True):
        line += "" if "--time-limit" in line else " --time-limit 0"
        as_json = pcdp(f"{line} --format json")
        assert as_json.json["timed_out"] is is_cut_short, line
        assert ("time limit" in as_json.err) == ("time limit" in pcdp(line).out) == is_cut_short


@pytest.mark.usefixtures("posix_signals")
def test_a_long_verification_shows_how_far_it_is(command, long_inputs):
    terminal, device = os.openpty()
    line, environment = command(f"verify {long_inputs}/long.npy"), os.environ | {"TERM": "xterm"}
    with subprocess.Popen(line, stderr=device, env=environment) as run:
        os.close(device)
        shown = b""
        while not re.search(rb"verifying: \d+% done", shown):
            shown += os.read(terminal, 4096)
        run.send_signal(signal.SIGINT)
    os.close(terminal)
    assert run.returncode == 130

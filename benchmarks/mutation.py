"""List the small edits to the checking code that no test notices. POSIX only.

    pip install --target TOOLS mutmut==3.10.0
    PYTHONPATH=TOOLS python benchmarks/mutation.py LOG [WORD...]

mutmut makes the mutants. Each is loaded into a fork of one pytest run, on a copy of the checkout,
so nothing is imported or compiled twice. A mutant that LOG already has as killed is skipped.
With words, only the files that have one in their path are mutated. All of them take 12 minutes.
"""

import argparse
import difflib
import importlib
import inspect
import json
import os
import resource
import shutil
import signal
import sys
import tempfile
import time
from bisect import bisect
from collections import Counter, defaultdict
from contextlib import suppress
from itertools import accumulate
from pathlib import Path

import hypothesis
import libcst as cst
import pytest
from mutmut.mutation import file_mutation, mutators

FILES_BY_TESTS = {
    "tests/verifier": "verifier/*.py",
    "tests/bounds": "bounds/*.py engines/exhaustion/multipliers.py proofs/quotients.py",
    "tests/atlas/test_audit.py": "atlas/audit.py",
    "tests/claims": "claims/[!r]*.py",
    "tests/proofs": "proofs/drat.py proofs/certificates.py",
}
OPPOSITES = {"min": "max", "argmin": "argmax", "minimum": "maximum", "any": "all"}
OPPOSITES |= {second: first for first, second in OPPOSITES.items()}


def more_edits(node):
    """mutmut never drops half of a condition, or takes the wrong extreme."""
    if isinstance(node, cst.BooleanOperation):
        for half in node.left, node.right:
            yield half.with_changes(lpar=[cst.LeftParen()], rpar=[cst.RightParen()])
    elif isinstance(node, cst.Name) and node.value in OPPOSITES:
        yield node.with_changes(value=OPPOSITES[node.value])


def mutants(path):
    """For each: its line, the lines that reach it, its whole top-level statement, and the edit."""
    source = path.read_text()
    tree, mutations, *_ = file_mutation.create_mutations(str(path), source)
    spans = cst.MetadataWrapper(tree, unsafe_skip_copy=True).resolve(cst.metadata.PositionProvider)
    for mutation in mutations:
        span = mutation.source_span
        top = next(node for node in tree.body if spans[node].end.line >= span.start_line)
        start = max(
            place.start.line
            for node, place in spans.items()
            if isinstance(node, cst.BaseStatement) and place.start.line <= span.start_line
        )
        old = tree.code_for_node(top)
        new = tree.code_for_node(top.deep_replace(mutation.original_node, mutation.mutated_node))
        changes = list(difflib.unified_diff(old.splitlines(), new.splitlines(), n=0))[3:]
        edit = "\n".join(line[0] + line[1:].strip() for line in changes)
        is_in_function = isinstance(mutation.contained_by_top_level_function, cst.FunctionDef)
        is_in_body = is_in_function and start > spans[top].start.line
        lines = range(start, span.end_line + 1) if is_in_body else range(len(source))
        yield span.start_line, lines, new, edit


def load(module, statement):
    """Other modules hold the functions already, so their code is replaced in place."""

    def replace(old, new):
        old.__code__, old.__defaults__ = new.__code__, new.__defaults__
        old.__kwdefaults__ = new.__kwdefaults__

    defined = {}
    exec(compile(statement, "mutant", "exec"), vars(module), defined)
    for name, new in defined.items():
        if isinstance(new, type):
            for key in vars(new):
                if inspect.isfunction(method := getattr(new, key)):
                    replace(getattr(getattr(module, name), key), method)
        elif inspect.isfunction(new):
            replace(getattr(module, name), new)
        else:
            setattr(module, name, new)


class Run:
    """A pytest plugin. It notes the lines that each test reaches, and then tries the mutants."""

    def __init__(self, paths, log, seconds):
        self.paths, self.log, self.seconds = paths, log, seconds
        self.lines, self.durations, self.pipe = defaultdict(set), {}, None

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item):
        def trace(frame, *_):
            if frame.f_code.co_filename in files:
                self.lines[item, frame.f_code.co_filename].add(frame.f_lineno)
                return trace
            return None

        files, start = {str(path.absolute()) for path in self.paths}, time.monotonic()
        sys.settrace(None if self.pipe else trace)
        result = yield
        sys.settrace(None)
        self.durations[item] = time.monotonic() - start
        return result

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, item, call):
        if self.pipe and call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            os.write(self.pipe, item.nodeid.encode())
            os._exit(1)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtestloop(self, session):
        result = yield
        if not session.testsfailed:
            for path in self.paths:
                self.mutate(path, session.items)
        return result

    def mutate(self, path, items):
        module = importlib.import_module(".".join(path.with_suffix("").parts))
        file = str(path.absolute())
        earlier = map(json.loads, self.log.read_text().splitlines())
        killed = {(e["edit"], e["repeat"]) for e in earlier if e["file"] == str(path) and e["by"]}
        own = [item for item in items if item.nodeid.startswith(self.paths[path])]
        repeats, last_kills = Counter(), {}
        for line, lines, statement, edit in mutants(path):
            repeats[edit] += 1
            if (edit, repeats[edit]) in killed:
                continue
            tests = self.quickest(i for i in own if any(n in lines for n in self.lines[i, file]))
            tests.sort(key=lambda test: -last_kills.get(test.nodeid, 0))
            killer = self.attempt(module, statement, tests)
            last_kills[killer] = time.monotonic()
            entry = {"file": str(path), "line": line, "edit": edit, "repeat": repeats[edit]}
            with self.log.open("a") as log:
                print(json.dumps(entry | {"by": killer}), file=log)
            if not killer:
                print(f"\n{path}:{line}\n{edit}", flush=True)

    def quickest(self, tests):
        tests = sorted(tests, key=self.durations.get)
        ends = list(accumulate(map(self.durations.get, tests)))
        return tests[: max(bisect(ends, self.seconds), 1)]

    def attempt(self, module, statement, tests):
        """What killed the mutant, if anything did."""
        reader, writer = os.pipe()
        if not (child := os.fork()):
            try:
                self.pipe = writer
                os.setpgid(0, 0)
                os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
                resource.setrlimit(resource.RLIMIT_AS, (6 << 30, 6 << 30))
                signal.alarm(3 + int(2 * sum(map(self.durations.get, tests))))
                load(module, statement)
                for test, following in zip(tests, [*tests[1:], None], strict=False):
                    test.ihook.pytest_runtest_protocol(item=test, nextitem=following)
                os._exit(0)
            finally:
                os._exit(1)
        os.close(writer)
        status = os.waitpid(child, 0)[1]
        with suppress(ProcessLookupError):
            os.killpg(child, signal.SIGKILL)  # a solver that it left running
        with open(reader) as pipe:
            return pipe.read() or {0: None, signal.SIGALRM: "time-out"}.get(status, "crash")


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("log", type=lambda name: Path(name).absolute())
    parser.add_argument("words", nargs="*", default=[""], help="only files with one in their path")
    parser.add_argument("--seconds", type=float, default=4, help="of tests for each mutant")
    options = parser.parse_args()
    options.log.touch()
    mutators.mutation_operators.append((cst.CSTNode, "operator", more_edits))
    hypothesis.settings.register_profile("unshrunk", phases=["explicit", "generate"])
    hypothesis.settings.load_profile("unshrunk")
    with tempfile.TemporaryDirectory() as folder:
        skipped = shutil.ignore_patterns(".*")
        shutil.copytree(Path(__file__).parents[1], folder, ignore=skipped, dirs_exist_ok=True)
        os.chdir(folder)
        os.environ["PYTHONPATH"] = folder
        Path("setup.cfg").write_text(
            "[mutmut]\nsource_paths=pcdp_sat\ndisable_mutation_types=string.lower\n string.upper\n"
        )
        paths = {
            path: tests
            for tests, patterns in FILES_BY_TESTS.items()
            for pattern in patterns.split()
            for path in sorted(Path("pcdp_sat").glob(pattern))
            if any(word in str(path) for word in options.words)
        }
        file_mutation.config()  # read it now, before a test changes the folder
        run = Run(paths, options.log, options.seconds)
        sys.exit(
            pytest.main(["-qxs", f"--basetemp={folder}/tmp", *sorted({*paths.values()})], [run])
        )

"""Results to standard output or a file, and progress to a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pcdp_sat.cli.exits import exit_code, tell
from pcdp_sat.designs.answer import Answer, SetAnswer
from pcdp_sat.designs.records import Record, to_json
from pcdp_sat.writing.files import is_expendable, write_files, write_standard_output
from pcdp_sat.writing.saving import render
from pcdp_sat.writing.sequences import summary

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID


@dataclass(frozen=True)
class Output:
    form: str
    path: Path | None = None
    identifier: str | None = None

    def write(self, content: str | bytes, code: int = 0) -> int:
        """A run that did not succeed replaces nothing of value. Returns its exit code."""
        if self.path and code and not is_expendable(self.path):
            tell(f"{self.path} is left as it was, and the result goes to standard output.")
            write_standard_output(content)
        elif self.path:
            write_files({self.path: content})
        else:
            write_standard_output(content)
        return code

    def show(self, result: object, code: int = 0) -> int:
        return self.write(render(result, self.form, self.identifier), code)

    def either(self, fields: Record, text: str, code: int = 0) -> int:
        return self.write(to_json(fields) + "\n" if self.form == "json" else text, code)

    def answer(self, answer: Answer | SetAnswer) -> int:
        code = exit_code(answer.status, answer.interrupted)
        is_in_view = self.form == "text" and not self.path
        if not (answer.design or is_in_view or self.form == "json"):
            tell(summary(answer))
            return code
        self.show(answer, code)
        if self.path and sys.stderr.isatty():
            tell(summary(answer))
        elif not is_in_view and answer.remarks:
            tell("\n".join(answer.remarks))
        return code


def describe_search(answer: Answer | SetAnswer) -> str:
    best = f"best index {answer.index}" if answer.design else "searching"
    if answer.design and answer.measured:
        best = f"index {answer.index}, fewest collisions {answer.collisions}"
    return f"{best}, lower bound {answer.collisions_bound}"


@contextmanager
def progress(
    describe: Callable[[Any], str], total: int | None = None
) -> Iterator[Callable[[Any], None] | None]:
    """A status line on a terminal. With a total it has a bar, which each update advances.

    It appears on the first update, so a quick command does not pay for loading it.
    """
    if not sys.stderr.isatty():
        yield None
        return
    with ExitStack() as stack:

        @cache
        def display() -> tuple["Progress", "TaskID"]:
            from rich import progress as bars
            from rich.console import Console

            counter = (
                (bars.BarColumn(), bars.MofNCompleteColumn()) if total else (bars.SpinnerColumn(),)
            )
            columns = (
                *counter,
                bars.TimeElapsedColumn(),
                bars.TextColumn("{task.description}", markup=False),
            )
            bar = bars.Progress(
                *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
            )
            return stack.enter_context(bar), bar.add_task("", total=total)

        def update(state: object) -> None:
            bar, task = display()
            bar.update(task, description=describe(state), advance=1)

        yield update

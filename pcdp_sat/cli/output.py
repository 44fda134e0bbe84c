"""Results to standard output or a file, progress to a terminal, and exit codes."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import click

from pcdp_sat.designs.answer import Answer, Status
from pcdp_sat.errors import InputError
from pcdp_sat.formats.records import Record, answer_record, to_json
from pcdp_sat.formats.writers import write_answer

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

INTERRUPTED = 130
_EXIT_CODES = {Status.OPTIMAL: 0, Status.FOUND: 0, Status.IMPOSSIBLE: 1, Status.UNKNOWN: 3}


def exit_code(status: Status, interrupted: bool = False) -> int:
    return INTERRUPTED if interrupted else _EXIT_CODES[status]


def emit(content: str | bytes, path: Path | None) -> None:
    """A file is replaced in one step, so that a failure leaves the old one whole."""
    data = content.encode() if isinstance(content, str) else content
    if path is None:
        click.echo(data, nl=False)
        return
    is_special = path.exists() and not path.is_file()
    target = path if is_special else path.resolve()
    draft = target if is_special else target.with_name(f".{target.name}.{os.getpid()}")
    try:
        draft.write_bytes(data)
        if not is_special:
            draft.replace(target)
    except OSError as error:
        if not is_special:
            draft.unlink(missing_ok=True)
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def emit_result(form: str, path: Path | None, fields: Record, text: str) -> None:
    emit(to_json(fields) + "\n" if form == "json" else text, path)


def emit_answer(
    answer: Answer,
    form: str,
    path: Path | None,
    name: str | None = None,
    notes: Sequence[str] = (),
    fields: Record | None = None,
) -> int:
    """Write an answer, with extra notes for people and extra fields for JSON."""
    summary = "\n".join([*notes, repr(answer)])
    if form == "json":
        emit(to_json(answer_record(answer) | (fields or {})) + "\n", path)
    elif answer.design or (form == "text" and not path):
        emit(write_answer(answer, form, name, notes), path)
        if path and sys.stderr.isatty():
            click.echo(summary, err=True)
    else:  # a file that may hold a good table is not replaced by a failure
        click.echo(summary, err=True)
    return exit_code(answer.status, answer.interrupted)


@contextmanager
def progress(total: int | None = None) -> Iterator[Callable[[str], None]]:
    """A status line on a terminal. With a total it has a bar, which each update advances.

    It appears on the first update, so a quick command does not pay for loading it.
    """
    if not sys.stderr.isatty():
        yield lambda _: None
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

        def update(text: str) -> None:
            bar, task = display()
            bar.update(task, description=text, advance=1)

        yield update

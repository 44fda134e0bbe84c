"""Anything that the package returns, in any of its formats."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Protocol, runtime_checkable

from pcdp_sat.designs.answer import Answer, Collisions, IndexAnswer, SetAnswer, judge, request_of
from pcdp_sat.designs.channels import Label
from pcdp_sat.designs.derivation import Derivation, pcdp_name
from pcdp_sat.designs.ingredients import DifferenceMatrix, ExtendiblePDM
from pcdp_sat.designs.matrix_request import Ingredient, IngredientAnswer
from pcdp_sat.designs.measure import Measure, recorded_measure, takes_measure
from pcdp_sat.designs.options import Options
from pcdp_sat.designs.records import Record, to_json
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.designs.system import DifferenceSystem, SystemAnswer
from pcdp_sat.designs.table import Table, hop_table, tuples_of
from pcdp_sat.shipped.known import best_bound, best_collision_bound
from pcdp_sat.support.errors import InputError
from pcdp_sat.support.languages import is_source, language_of
from pcdp_sat.writing.destinations import check_destination, is_expendable
from pcdp_sat.writing.files import write_files
from pcdp_sat.writing.matrices import MATRIX_FORMATS, write_matrices
from pcdp_sat.writing.plots import PICTURE_FORMATS, plot
from pcdp_sat.writing.sequences import DESIGN_FORMATS, write_answer
from pcdp_sat.writing.systems import SYSTEM_FORMATS, write_system
from pcdp_sat.writing.text import check_identifier

EDIT_FORMATS = ("source", "diff")
ONE_SOURCE = "the format source is for one file: for several, use --in-place or --format diff"
_SUFFIXES = {
    ".tex": "latex",
    ".g": "gap",
    ".cnf": "dimacs",
    ".pbtxt": "cpsat",
    ".patch": "diff",
}
_LANGUAGES: dict[str | None, str] = {"C": "c", "Python": "python", "Rust": "rust"}


@runtime_checkable
class Reported(Protocol):
    """A result that prints as its `repr`, and has a JSON form."""

    def to_record(self) -> Record: ...


@takes_measure
def save(
    result: object,
    path: str | Path,
    *,
    format: str | None = None,
    identifier: str | None = None,
    grid: bool = False,
    zone: int | None = None,
    neighbours: Label | None = None,
    window: int | None = None,
) -> None:
    """Write any result of pcdp to a file, as the commands do with --output.

    The file is replaced in one step, so a failure leaves it as it was. A `zone`, `neighbours` or a
    `window` has a table measured anew, for the picture or for the figures in the file.

    Args:
        result: An answer, a design, a list of hops, a matrix, a difference system, a report, or a
            list of cells or of ingredients.
        path: The file.
        format: For a hop table or a set: "text", "json", "csv", "c", "python", "rust", "latex",
            "sage", "gap", "png" or "svg". Other results have fewer, and cells also "html". What
            `improve` makes of a file also has "source", which is that file with the new values,
            and "diff". The default follows from the suffix, or else is "text".
        identifier: The name of the array, in a language that has one.
        grid: Lay cells out with a row for each n and a column for each m, in CSV or LaTeX.
        $measure

    Returns:
        None.

    Raises:
        InputError: If the format does not suit the result, the path is no place for a file, or an
            answer with no design would replace something of value.
        RunError: If the file cannot be written.

    Examples:
        >>> from pathlib import Path
        >>> from tempfile import TemporaryDirectory
        >>> from pcdp_sat import find, save
        >>> with TemporaryDirectory() as folder:
        ...     save(find(4, channels=[11, 15]), path := Path(folder, "hops.csv"))
        ...     path.read_text().split()[:2]
        ['slot,channel', '0,11']
    """
    path = Path(path)
    check_destination(path)
    if not (holds_result(result) or is_expendable(path)):
        raise InputError(f"the answer holds no design, so {path} is left as it is")
    measure = {"zone": zone, "neighbours": neighbours, "window": window}
    if any(value is not None for value in measure.values()):
        result = table_answer(result, measure)
    write_files({path: render(result, format, identifier, grid, path)})


def holds_result(result: object) -> bool:
    if isinstance(result, list | tuple):
        return any(map(holds_result, result))
    return all(getattr(result, name, True) is not None for name in ("matrix", "system")) and not (
        isinstance(result, Answer | SetAnswer) and not result.design
    )


def format_for(form: str | None, path: Path | None, forms: Sequence[str]) -> str:
    """The one asked for, or else the one that the suffix implies, or else the first."""
    if form not in (None, *forms):
        raise InputError(f"there is no format {form!r} for this: choose from {', '.join(forms)}")
    suffix = path.suffix.lower() if path else ""
    implied = _LANGUAGES.get(language_of(suffix)) or _SUFFIXES.get(suffix, suffix[1:])
    if form or implied in forms:
        return form or implied
    if is_source(suffix):
        raise InputError(
            f"this cannot be written in the language of a {suffix} file: name another file, or "
            f"give one of the formats {', '.join(forms)}"
        )
    return forms[0]


def render(
    result: Any,
    form: str | None,
    name: str | None = None,
    grid: bool = False,
    path: Path | None = None,
) -> str | bytes:
    def chosen(forms: Iterable[str]) -> str:
        choice = format_for(form, path, list(forms))
        if name is not None:
            check_identifier(name, choice)
        return choice

    if isinstance(result, Reported):
        is_json = chosen(("text", "json")) == "json"
        return (to_json(result.to_record()) if is_json else repr(result)) + "\n"
    if isinstance(result, DifferenceSystem | SystemAnswer):
        return write_system(result, chosen(SYSTEM_FORMATS))
    if isinstance(result, DifferenceMatrix | ExtendiblePDM):
        result = _matrix_answer(result)
    if isinstance(result, IngredientAnswer):
        return write_matrices([result], chosen(MATRIX_FORMATS), name, is_table=False)
    if isinstance(result, list | tuple) and all(isinstance(cell, IndexAnswer) for cell in result):
        # It loads the planner, gzip and csv.
        from pcdp_sat.writing.cells import GRID_FORMATS, TABLE_FORMATS

        writers = GRID_FORMATS if grid else TABLE_FORMATS
        return writers[chosen(writers)](result)
    if isinstance(result, list | tuple) and all(isinstance(a, IngredientAnswer) for a in result):
        return write_matrices(result, chosen(MATRIX_FORMATS), name, is_table=True)
    answer = result if isinstance(result, Answer | SetAnswer) else table_answer(result, {})
    edit_formats = EDIT_FORMATS if answer.rewriting or form in EDIT_FORMATS else ()
    choice = chosen((*DESIGN_FORMATS, *PICTURE_FORMATS, *edit_formats))
    if choice in PICTURE_FORMATS:
        return plot(answer, choice)
    return _edited(answer, choice) if choice in EDIT_FORMATS else write_answer(answer, choice, name)


def _edited(answer: Answer | SetAnswer, form: str) -> bytes:
    from pcdp_sat.writing.diffs import unified_diff  # it loads difflib

    if not answer.rewriting:
        raise InputError(f"the format {form} is for what `improve` makes of a table from a file")
    edits = answer.rewriting.edits(answer)
    if form == "source" and len(edits) > 1:
        raise InputError(ONE_SOURCE)
    return edits[0].new if form == "source" else b"".join(map(unified_diff, edits))


def _matrix_answer(matrix: DifferenceMatrix | ExtendiblePDM) -> IngredientAnswer:
    wanted = Ingredient.of("pdm", max(matrix.n, 3))
    if isinstance(matrix, DifferenceMatrix):
        matrix = matrix.with_zero_row()
        wanted = Ingredient(
            "hdm" if matrix.hole else "cdm", matrix.n, matrix.hole, len(matrix.rows)
        )
    return IngredientAnswer(wanted, matrix, Derivation(str(wanted), "the matrix given"))


def table_answer(given: Any, options: Options) -> Answer | SetAnswer:
    """A table with its bounds, by the measure in the options, or else by that of its file."""
    table = hop_table(given)
    design, n, m = table.design, table.design.n, len(table.channels)
    measure = Measure.of(options, n)
    if not measure and isinstance(given, Table):
        measure = recorded_measure(given.claims, n)
    request = replace(
        request_of(given) if isinstance(given, IndexAnswer) else table.request, measure=measure
    )
    bound, measured = best_bound(request), None
    status = judge(design.index, bound, n)
    if measure:
        worst = request.worst_burst(design)
        measured = Collisions(measure, best_collision_bound(request), worst)
        status = judge(worst.hits, measured.bound, n)
    name = str(design) if table.is_set else pcdp_name(n, m, design.index)
    how = Derivation(name, "the table given")
    rest: dict[str, Any] = {"measured": measured, "tuples": tuples_of(given)}
    if isinstance(design, SequenceSet):
        return SetAnswer(n, m, status, bound, design, how, request, against=request.against, **rest)
    return Answer(n, m, status, bound, design, how, request, **rest)

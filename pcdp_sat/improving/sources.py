"""What the file of a table needs of the new one, and what is said of that."""

from pcdp_sat.designs.hop_table import HopTable
from pcdp_sat.improving.traits import Trait, holding
from pcdp_sat.rewriting.rewriter import Rewriter
from pcdp_sat.support.errors import InputError
from pcdp_sat.writing.text import on_lines


def needs_of(rewriter: Rewriter | None, table: HopTable, in_place: bool) -> list[Trait]:
    """These are kept whatever else is. Raises `InputError` for a file that cannot be rewritten."""
    if not rewriter:
        raise InputError("only a table from `load` has a file to rewrite")
    if in_place:
        rewriter.check_writable()
    needs = []
    if places := rewriter.commented_places():
        name = f"each value with a comment or a cell of its own, on {on_lines(places.values())}"
        needs.append(holding(name, {place: table.channels[table.rows[place]] for place in places}))
    if (marker := rewriter.possible_end_marker()) is not None:
        name = f"the last value, which --end-marker {marker} would take for no hop"
        held = {
            (i, table.design.n - 1): table.channels[row[-1]] for i, row in enumerate(table.rows)
        }
        needs.append(holding(name, held))
    return needs


def remarks_on_source(rewriter: Rewriter, is_unchanged: bool, is_written: bool) -> list[str]:
    names = " and ".join(rewriter.paths)
    if is_unchanged:
        held = len(rewriter.commented_places())
        why = f". Comments or cells hold {held} of its values in place" if held else ""
        return [f"nothing better was found, so the table in {names} is left as it is{why}"]
    outcome = f"wrote {names}. " if is_written else ""
    return [*rewriter.remarks(), f"{outcome}Both ends of a link must get the new table"]

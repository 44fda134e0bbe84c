"""Fewer and longer sequences, from any set."""

from dataclasses import replace

from pcdp_sat.constructions.recipe import require
from pcdp_sat.constructions.sets.plan import Offer
from pcdp_sat.designs.blocks import split_blocks
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import whole_number


def interleave(sequences: SequenceSet, d: int) -> SequenceSet:
    """Make one sequence of each d in a set, by taking their hops in turn.

    Slot dt + i of sequence j is slot t of the old sequence dj + i. Any that are left over are
    dropped. A shift compares d pairs of old sequences, so the index grows at most d times.

    The index of a set is the most slots in which one of its sequences agrees with a cyclic shift
    of another, or of itself.

    Args:
        sequences: A set of K sequences of length n on m symbols, of index L.
        d: How many to interleave, from 1 to K.

    Returns:
        The verified set of floor(K/d) sequences of length dn, on m symbols if it has as many slots.
        Its index is at most dL.

    Raises:
        InputError: If `sequences` is no `SequenceSet`, or d is outside its range.

    Examples:
        >>> from pcdp_sat.constructions import circle, interleave
        >>> interleave(circle(43, 21), 3)
        <(132, 22, 6)-set of 7>
    """
    require(isinstance(sequences, SequenceSet), "a SequenceSet")
    rows = _in_turn(sequences.array, whole_number("d", d, 1, sequences.count))
    return SequenceSet(split_blocks(rows, min(sequences.m, rows.size)))


def interleaved(base: Offer, d: int) -> Offer:
    return replace(
        base,
        n=d * base.n,
        count=base.count // d,
        index=d * base.index,
        rule=f"{d} sequences at a time, interleaved",
        rows=lambda count: _in_turn(base.rows(count * d), d),
        uses_in_one=min(d * base.uses_in_one, base.uses_in_all),
        bases=(base,),
    )


def _in_turn(rows: Ints, d: int) -> Ints:
    count = len(rows) // d
    return rows[: count * d].reshape(count, d, -1).transpose(0, 2, 1).reshape(count, -1)

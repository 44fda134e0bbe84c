"""Listing designs, in place of finding the best."""

from collections.abc import Callable

from pcdp_sat.designs.design import Design
from pcdp_sat.designs.enumeration import MAX_LENGTH, Enumeration, Representative
from pcdp_sat.designs.request import Request
from pcdp_sat.shipped.known import best_bound
from pcdp_sat.support.clock import Deadline
from pcdp_sat.support.errors import RunError, whole_number
from pcdp_sat.verifier.equivalence import affine_maps, measure_class


def enumerate_designs(
    n: int,
    m: int,
    index: int | None = None,
    *,
    time_limit: float = 10,
    progress: Callable[[int], None] | None = None,
) -> Enumeration:
    """List every partition of Z_n into m blocks of at most some index, up to equivalence.

    The index is the most times that a difference occurs inside blocks. Two designs are equivalent
    if a map x -> ax + b, with a coprime to n, takes the blocks of one to those of the other.

    Args:
        n: The number of points, at most 64.
        m: The number of blocks.
        index: The highest index to list. The default is the optimum.
        time_limit: In seconds. When it passes, or on Ctrl-C, the list is left incomplete.
        progress: It is given the number of classes so far.

    Returns:
        An enumeration. It has `representatives`, each a `design` with the number of its
        `automorphisms`; the number of `classes`, and of `designs` in them; the `index`; and
        whether it is `complete`, or has `timed_out`.

    Raises:
        InputError: If n is too large, or m is not from 1 to n.

    Examples:
        >>> from pcdp_sat import enumerate_designs
        >>> listed = enumerate_designs(10, 3)
        >>> listed.index, listed.classes, listed.designs, listed.complete
        (3, 1, 40, True)
    """
    request = Request.of(whole_number("n", n, 1, MAX_LENGTH), whole_number("m", m, 1))
    limit = best_bound(request).value if index is None else whole_number("the index", index, 0)
    deadline, maps, is_complete = Deadline(time_limit), affine_maps(n), False
    classes: dict[bytes, Representative] = {}
    with deadline.catching_interrupts():
        from pcdp_sat.engines.exhaustion.listing import least_designs  # numba

        while not (is_complete or deadline.passed):
            for designs in least_designs(n, m, min(limit, n)):
                for design in map(Design, designs):
                    name, automorphisms = measure_class(design.array, maps)
                    if name in classes or design.m != m or design.index > limit:
                        raise RunError(f"the verifier rejected a {design} in the list")
                    classes[name] = Representative(design, automorphisms)
                if progress:
                    progress(len(classes))
                if deadline.passed:
                    break
            else:
                is_complete = bool(classes) or index is not None
                if not is_complete:
                    limit += 1
    designs_in_all = sum(len(maps) // automorphisms for _, automorphisms in classes.values())
    return Enumeration(
        n, m, limit, tuple(classes.values()), designs_in_all, is_complete, deadline.interrupted
    )

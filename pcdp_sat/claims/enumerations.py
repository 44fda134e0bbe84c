"""What a list of all designs claims."""

from pcdp_sat.claims.common import Claims, altered_figures, mismatches, refuse
from pcdp_sat.claims.lookup import known_design
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.enumeration import (
    MAX_LENGTH,
    Enumeration,
    Representative,
    describe_enumeration,
)
from pcdp_sat.problems.enumeration import enumerate_designs
from pcdp_sat.support.errors import InvalidDesignError, whole_number
from pcdp_sat.verifier.equivalence import affine_maps, measure_class


def check_enumeration(claims: Claims) -> str | None:
    """That it is complete is checked by listing again. Returns a remark if that takes too long."""
    n = whole_number("n", claims.get("n"), 1, MAX_LENGTH)
    m = whole_number("m", claims.get("m"), 1, n)
    index = whole_number("the index", claims.get("index"), 0)
    maps, classes = affine_maps(n), {}
    for number, member in enumerate(claims["members"]):
        design = member.design
        if not isinstance(design, Design) or (design.n, design.m) != (n, m) or design.index > index:
            raise InvalidDesignError(f"representative {number} is a {design}")
        name, automorphisms = measure_class(design.array, maps)
        refuse(mismatches(member.claims, {"automorphisms": automorphisms}))
        if name in classes:
            raise InvalidDesignError(f"representative {number} is equivalent to an earlier one")
        classes[name] = Representative(design, automorphisms)
    designs = sum(len(maps) // automorphisms for _, automorphisms in classes.values())
    listed = Enumeration(
        n, m, index, tuple(classes.values()), designs, claims.get("complete") is True
    )
    refuse(
        mismatches(claims, {"classes": listed.classes, "designs": designs, "status": listed.status})
    )
    refuse(altered_figures(claims.get("prose", ()), [describe_enumeration(listed)]))
    if not listed.complete:
        return None

    def check_listed(design: Design | None) -> None:
        if design and design.index <= index and measure_class(design.array, maps)[0] not in classes:
            hops = " ".join(map(str, design.sequence))
            raise InvalidDesignError(f"the list is not complete: it lacks the {design} {hops}")

    check_listed(known_design(n, m))
    again = enumerate_designs(n, m, index)
    if again.interrupted:
        raise KeyboardInterrupt
    for representative in again.representatives:
        check_listed(representative.design)
    return None if again.complete else "not confirmed: that the list is complete"

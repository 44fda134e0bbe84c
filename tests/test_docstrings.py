"""Each public name explains itself. The examples are run as doctests."""

import inspect
import re

import pytest

import pcdp_sat

PUBLIC = [
    pytest.param(getattr(module, name), id=name)
    for module in (pcdp_sat, pcdp_sat.constructions)
    for name in module.__all__
]


@pytest.mark.parametrize("public", PUBLIC)
def test_the_docstring_is_whole(public):
    text = inspect.cleandoc(vars(public).get("__doc__") or public.__doc__)
    assert re.search(r"^Examples:\n(.*\n)*    >>> from pcdp_sat", text, re.MULTILINE)
    assert "$" not in text
    if inspect.isfunction(public):
        assert "\nReturns:\n" in text
        arguments = inspect.signature(public).parameters.values()
        named = [argument.name for argument in arguments if argument.kind != argument.VAR_KEYWORD]
        assert [name for name in named if f"\n    {name}: " not in text] == []
    else:
        members = (member for name, member in vars(public).items() if not name.startswith("_"))
        routines = (m for m in members if inspect.isroutine(m) or isinstance(m, property))
        assert all(inspect.getdoc(routine) for routine in routines)

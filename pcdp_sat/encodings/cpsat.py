"""Models for CP-SAT, which takes the counts as linear constraints."""

from ortools.sat.python import cp_model

from pcdp_sat.support.boolean_model import Model


def to_cp_model(model: Model) -> cp_model.CpModel:
    """Variable v becomes CP-SAT's variable v - 1."""
    target = cp_model.CpModel()
    variables = [target.new_bool_var("") for _ in range(model.variables)]

    def convert(literals: list[int]) -> list[cp_model.LiteralT]:
        return [variables[v - 1] if v > 0 else ~variables[-v - 1] for v in literals]

    for clause in model.clauses:
        target.add_bool_or(convert(clause))
    for literals, least, most in model.counts:
        if least == most == 1:
            target.add_exactly_one(convert(literals))
        else:
            target.add_linear_constraint(cp_model.LinearExpr.sum(convert(literals)), least, most)
    for terms, least, most in model.sums:
        total = cp_model.LinearExpr.weighted_sum(convert(list(terms)), list(terms.values()))
        if least > most:
            target.add_bool_or([])
        else:
            target.add_linear_constraint(total, least, most)
    if model.preferred:
        target.maximize(cp_model.LinearExpr.sum(convert(model.preferred)))
    return target


def to_text(model: Model, comments: list[str]) -> str:
    """The CpModelProto in protobuf's text format."""
    return "".join(f"# {comment}\n" for comment in comments) + str(to_cp_model(model).proto)

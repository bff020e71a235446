"""Pyomo's expression trees as exact linear forms.

Pyomo's own `generate_standard_repn` multiplies out in floats. That would leave an objective such
as `0.3 * cost + 0.7 * carbon` a hair off the combination that it is, and could change its verdict.
"""

from collections.abc import Callable
from fractions import Fraction
from math import isfinite
from typing import Any, TypeVar

from pyomo.common.errors import PyomoException
from pyomo.core import expr as trees

from exactmoo.clock import tick
from exactmoo.errors import ModelError
from exactmoo.model.adapters.refusals import NONLINEAR
from exactmoo.model.numbers import exact
from exactmoo.model.parts import ONE, ZERO

# Coefficients by the `id` of their variable, and a constant.
Form = tuple[dict[int, Fraction], Fraction]
_T = TypeVar("_T")

# Exact quotients by many long divisors, such as discount factors, would give a row a common
# denominator of thousands of digits. A divisor whose numerator is above this divides in floats.
_LONGEST_EXACT_DIVISOR = 10_000


def evaluated(compute: Callable[[], _T]) -> _T:
    """What a call into Pyomo returns, with its complaint about the model as a `ModelError`."""
    try:
        return compute()
    except (ArithmeticError, PyomoException, TypeError, ValueError) as error:
        raise ModelError(" ".join(str(error).split())) from None


def bound_of(expression: Any) -> Any:
    """A side of a constraint, which may be None or infinite."""
    if expression is None or type(expression) in trees.native_types:
        return expression
    number = evaluated(expression)
    return _constant(expression) if isfinite(number) else number


def form_of(expression: Any, variables: dict[int, Any]) -> Form:
    """The form of a linear expression. Its variables join `variables`, by their `id`."""
    terms: dict[int, Fraction] = {}
    constant = ZERO
    # A stack, as a recurrence over many periods nests deeper than Python's calls may.
    stack = [(expression, ONE)]
    tick()
    while stack:
        node, factor = stack.pop()
        if type(node) in trees.native_types:
            constant += factor * exact(node, "a constant")
        elif node.is_variable_type():
            key = id(node)
            variables[key] = node
            terms[key] = terms[key] + factor if key in terms else factor
        elif (summands := _summands(node, factor)) is not None:
            stack.extend(reversed(summands))
        elif _is_fixed(node):
            constant += factor * exact(evaluated(node), "a constant")
        elif factor:
            raise ModelError(NONLINEAR)
    return terms, constant


def _summands(node: Any, factor: Fraction) -> list[tuple[Any, Fraction]] | None:
    """`factor * node` as a sum of multiples of its operands, or None if it is no such sum."""
    if node.is_named_expression_type():
        if node.expr is None:
            raise ModelError(f"{node.name} has no expression")
        return [(node.expr, factor)]
    if isinstance(node, trees.SumExpression):
        return [(operand, factor) for operand in node.args]
    if isinstance(node, trees.NegationExpression):
        return [(node.args[0], -factor)]
    if isinstance(node, trees.ProductExpression):
        # The cheap test comes first: `_is_fixed` walks the whole operand.
        for is_scale in (_has_no_variable, _is_fixed):
            for scale, other in (node.args, node.args[::-1]):
                if is_scale(scale):
                    number = _constant(scale)
                    return [(other, number if factor is ONE else factor * number)]
    elif isinstance(node, trees.DivisionExpression) and _is_fixed(node.args[1]):
        divisor = _constant(node.args[1])
        if not divisor:
            raise ModelError("division by zero")
        if abs(divisor.numerator) <= _LONGEST_EXACT_DIVISOR:
            return [(node.args[0], factor / divisor)]
        if not _has_no_variable(node):
            return [(node.args[0], factor * exact(1 / float(divisor), "a quotient"))]
    elif isinstance(node, trees.PowExpression) and _is_fixed(node.args[1]):
        if _constant(node.args[1]) == 1:
            return [(node.args[0], factor)]
    elif isinstance(node, trees.Expr_ifExpression) and _is_fixed(node.args[0]):
        holds = evaluated(lambda: trees.value(node.args[0]))
        return [(node.args[1 if holds else 2], factor)]
    return None


def _has_no_variable(node: Any) -> bool:
    return type(node) in trees.native_types or not node.is_potentially_variable()


def _is_fixed(node: Any) -> bool:
    return _has_no_variable(node) or bool(evaluated(node.is_fixed))


def _constant(node: Any) -> Fraction:
    """The value of an expression whose variables are all fixed."""
    if type(node) in trees.native_types:
        return exact(node, "a coefficient")
    variables: dict[int, Any] = {}
    terms, constant = form_of(node, variables)
    for key, a in terms.items():
        if a:
            constant += a * exact(variables[key].value, f"the value of {variables[key].name}")
    return constant

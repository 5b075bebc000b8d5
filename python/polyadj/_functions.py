"""The operations, named as the commands are."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from . import _control, _distributed, _native, _objects
from ._kinds import Array, is_instance, is_vector
from ._operands import model, native_operands, widened
from ._polymatrix import Loaded, PolyMatrix, kind_for
from ._settings import Keywords, Settings
from ._terms import Variables
from .errors import InvalidInputError, UnsupportedError

if TYPE_CHECKING:
    from typing_extensions import Unpack

#: The operations whose results are polynomials in the entries.
IDENTITIES = ("det", "adjugate", "charpoly", "mul")


def _run_tiny(name: str, values: Sequence[Any]) -> list[Any] | None:
    """The parts, if the job is one of microseconds on `PolyMatrix` operands, where nothing has to be converted."""
    operands = []
    for value in values:
        if type(value) is not PolyMatrix or value._symbols and value._symbols is not values[0]._symbols:
            return None
        operands.append(value._matrix)
    parts: list[Any] | None = _native.run_tiny(name, operands)
    if parts:
        # A comprehension, or a call of `_wrap` for each part, would be a tenth of the whole job.
        for index, part in enumerate(parts):
            parts[index] = matrix = object.__new__(PolyMatrix)
            matrix._matrix, matrix._symbols = part, values[0]._symbols
    return parts


def _run(name: str, values: Sequence[Any], keywords: Keywords, order: int | None = None) -> list[Any]:
    """The parts of the answer, in the type of the first operand."""
    if not keywords and order is None and (tiny := _run_tiny(name, values)):
        return tiny
    settings, variables = Settings.of(keywords), Variables()
    if settings.cancel and (order is not None or name not in ("inverse", "solve", "transfer")):
        raise InvalidInputError("cancel= is for inverse without an order, solve and transfer")
    own_ring = settings.declares_a_ring
    given = [value for k, value in enumerate(values) if value is not None or name != "transfer" or k == 0]
    kinds = [] if own_ring else [kind for value in given if (kind := kind_for(value, variables, name in IDENTITIES))]
    if order is not None and (settings.executor or len(kinds) < len(given)):
        raise UnsupportedError("a series inverse or an approximant runs locally, on numbers or polynomials")
    if len(kinds) < len(given):
        return _objects.run(name, given, settings)
    operands, first = widened(native_operands(values, kinds, settings), name, order, settings), kinds[0]
    if name != "mul" and (caveat := operands[0].caveat()):
        warnings.warn(caveat, stacklevel=3)
    if isinstance(first, Array) and any(kind.is_complex for kind in kinds):
        first = Loaded(None, variables)
    split = (
        settings.executor
        and operands[0].shape != (0, 0)
        and _distributed.results(settings.executor, name, operands, settings)
    )
    convert = {
        "matrix": first.matrix,
        "element": lambda a: first.element(a, 0, 0),
        "list": first.elements,
        "count": int,
    }
    parts = _native.run(name, order, operands, settings, split or None)
    # Of an adjugate's two parts, only the matrix is returned, so only that is converted.
    return [convert[kind](value) for _, kind, value in parts[name == "adjugate" :]]  # type: ignore[operator]


def checked_order(order: int) -> int:
    if not 0 <= order < 2**63:
        raise InvalidInputError("the order must be a whole number from 0 on")
    return order


def det(a: Any, /, **keywords: Unpack[Keywords]) -> Any:
    """The determinant. Over `GF(p)[x]` it takes about `n⁴·d/3` word operations.

    >>> det("[[x, 1], [1, x]]")
    'x^2 - 1'
    """
    return _run("det", [a], keywords)[0]


def adjugate(a: Any, /, **keywords: Unpack[Keywords]) -> Any:
    """The adjugate, of a singular matrix too. Over `GF(p)[x]` it takes about `n⁴·d` word operations.

    >>> adjugate([[1, 2], [2, 4]])
    [[4, -2], [-2, 1]]
    """
    return _run("adjugate", [a], keywords)[-1]


def inverse(a: Any, /, *, order: int | None = None, **keywords: Unpack[Keywords]) -> Any:
    """The inverse as `(numerator, denominator)`, for little more than the cost of the adjugate.

    It is in lowest terms over `Z`, `Z[x]`, `Q[x]` and `GF(p)[x]`. With `order`, the answer is instead one matrix:
    the power-series inverse modulo that power of the variable. Raises `SingularMatrixError` if there is none.

    >>> inverse([[3, 3], [2, 5]], ring="Z/26")
    ([[15, 17], [20, 9]], 1)
    >>> inverse("[[1 - x]]", order=3)
    '[[x^2 + x + 1]]'
    """
    parts = _run("inverse", [a], keywords, None if order is None else checked_order(order))
    return _fraction(parts)


def _fraction(parts: list[Any]) -> Any:
    """A numerator and a denominator, or one matrix."""
    return parts[0] if len(parts) == 1 else tuple(parts)


def inv(a: Any, /, **keywords: Unpack[Keywords]) -> Any:
    """The inverse as one matrix, with each entry in its own lowest terms, as SymPy's `a.inv()` gives it.

    Entries may hold fractions, roots and functions. It warns if those may have a relation that it does not apply, and
    raises `SingularMatrixError` if there is no inverse.

    >>> inv([["1/(s + 1)", "exp(-s)"], [0, 2]])
    [['s + 1', '-1/2*s*exp(-s) - 1/2*exp(-s)'], ['0', '1/2']]
    >>> inv("[[a, 1], [0, a + 1]]")
    '[[(1)/(a), (-1)/(a^2 + a)],\\n [      0,    (1)/(a + 1)]]'
    """
    if is_instance(a, "sympy.polys.matrices", "DomainMatrix") and kind_for(a, Variables(), False) is None:
        from ._sympy import through_expressions

        return through_expressions(a, lambda matrix: inv(matrix, **keywords))
    return _run("inverse", [a], {**keywords, "cancel": True})[0]


def charpoly(a: Any, /, **keywords: Unpack[Keywords]) -> Any:
    """The coefficients of `det(λI − a)`, lowest first, for the cost of a determinant with one more variable.

    >>> charpoly([[1, 2], [3, 4]])
    [-2, -5, 1]
    """
    return _run("charpoly", [a], keywords)[0]


def mul(a: Any, b: Any, /, **keywords: Unpack[Keywords]) -> Any:
    """The product, in about `n³·d` word operations. Here `algorithm` names a product method, such as `"split"`.

    >>> mul("[[x, 1]]", "[[x], [1]]")
    '[[x^2 + 1]]'
    """
    return _run("mul", [a, b], keywords)[0]


def solve(a: Any, b: Any, /, *, general: bool = False, polynomial: bool = False, **keywords: Unpack[Keywords]) -> Any:
    """`a⁻¹·b` as `(numerator, denominator)`, as for `inverse`. For a narrow `b` it costs about two determinants.

    A flat list or a 1-D array is one column. The numerator is then flat too, if it is a list or an array.

    With `general`, `a` has any shape and rank. The answer is `(numerator, denominator, kernel)`: one solution, and a
    matrix whose columns span the `v` with `a·v = 0`. With `polynomial` it is the same, and the denominator is 1. They
    cost one `kernel`, and raise `SingularMatrixError` if there is no such solution.

    >>> solve([[2, 0], [0, 4]], [[1], [1]])
    ([[2], [1]], 4)
    >>> solve([[2, 0], [0, 4]], [1, 1])
    ([2, 1], 4)
    """
    flat = is_vector(b) and not keywords.get("columns")
    name = "polynomial_solve" if polynomial else "general_solve" if general else "solve"
    numerator, *others = _run(name, [a, [[entry] for entry in b] if flat else b], keywords)
    if flat and isinstance(numerator, list):
        numerator = [entry for (entry,) in numerator]
    elif flat and is_instance(numerator, "numpy", "ndarray"):
        numerator = numerator[..., 0]
    return _fraction([numerator, *others])


def transfer(
    a: Any, /, b: Any = None, c: Any = None, d: Any = None, *, descriptor: Any = None, **keywords: Unpack[Keywords]
) -> Any:
    """`c·(sE − a)⁻¹·b + d` as `(numerator, denominator)` in the variable `s`, for about the cost of `charpoly`.

    `E` is the `descriptor`, which may be singular. A missing `b`, `c` or `E` is the identity. A number `d` is a 1 × 1
    matrix, except that 0 is the zero of any shape.

    `a` alone may be a whole model: the `Path` of a `.mat` or `.npz` file, or a `control.StateSpace`. For that the
    answer is a `control.TransferFunction`. Each of its entries is put in lowest terms exactly, and then rounded once.

    >>> transfer([[0, 1], [-2, -3]], [[0], [1]], [[1, 0]])
    ([['1']], 's^2 + 3*s + 2')
    """
    if is_instance(a, "control", "StateSpace"):
        if any(part is not None for part in (b, c, d)) or keywords.get("ring") is not None:
            raise InvalidInputError("a StateSpace has its own b, c and d, and its ring is Q")
        return _transfer_function(a, descriptor, {**keywords, "ring": "Q", "cancel": False})
    return _fraction(_run("transfer", model(a, b, c, d, descriptor, keywords), keywords))


def _transfer_function(system: Any, descriptor: Any, keywords: Keywords) -> Any:
    a = PolyMatrix(system.A, ring="Q")
    numerator, denominator = transfer(a, system.B, system.C, system.D, descriptor=descriptor, **keywords)

    def cancelled(i: int, j: int) -> list[_native.Matrix]:
        return [part._matrix for part in solve(denominator, numerator[i, j])]

    rows, columns = numerator.shape
    return _control.transfer_function(system, [[cancelled(i, j) for j in range(columns)] for i in range(rows)])

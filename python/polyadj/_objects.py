"""Matrices over a ring of the user's, through the division-free algorithms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from . import _native
from ._kinds import is_instance, nested, shape_of
from ._own_ring import OwnRing, constants
from ._settings import Declarations, Settings
from .errors import UnsupportedError

if TYPE_CHECKING:
    from typing_extensions import Unpack


def check_axioms(samples: Iterable[Any], /, **declarations: Unpack[Declarations]) -> None:
    """Tests a ring of your own with `==`: the laws on every triple of `samples`, and all that the keywords declare.

    The other functions compare nothing, and so trust those. It raises `VerificationError` with what fails.

    >>> from fractions import Fraction
    >>> check_axioms([Fraction(2, 3)], integer_inverse=lambda n: Fraction(1, n))
    """
    if unknown := declarations.keys() - Declarations.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    samples, settings = list(samples), Settings.of(declarations)
    ring = OwnRing(*constants(samples, settings), settings)
    _native.check_objects(ring, [ring.element(x) for x in samples])


def run(name: str, values: Sequence[Any], settings: Settings) -> list[Any]:
    """The parts of the answer. With no equality there is nothing to cancel, so a fraction is over the determinant."""
    if settings.ring or settings.executor or settings.verify or settings.cancel or settings.imaginary:
        raise UnsupportedError(
            "ring=, executor=, verify=, cancel= and imaginary= need numbers, strings or SymPy expressions as entries"
        )
    operands = [nested(value) for value in values]
    shapes = [shape_of(rows) for rows in operands]
    domain = values[0].domain if is_instance(values[0], "sympy.polys.matrices", "DomainMatrix") else None
    zero, one = (
        (domain.zero, domain.one)
        if domain
        else constants([x for rows in operands for row in rows for x in row], settings)
    )
    ring = OwnRing(zero, one, settings)
    operands = [[[ring.element(x) for x in row] for row in rows] for rows in operands]

    def compute(name: str, operands: list[list[list[Any]]], settings: Settings) -> tuple[list[Any], list[list[Any]]]:
        scalars, entries = _native.run_on_objects(name, operands, ring, settings)
        columns = shape_of(operands[-1])[1]
        return scalars, [entries[i * columns : (i + 1) * columns] for i in range(shapes[0][0])]

    scalars, rows = (
        compute("adjugate", operands[:1], settings)
        if name in ("inverse", "solve")
        else compute(name, operands, settings)
    )
    if name in ("det", "charpoly"):
        return scalars if name == "det" else [scalars]
    if name == "solve":
        _, rows = compute("mul", [rows, operands[1]], Settings())
    matrix = type(values[0])(rows, shape_of(rows), domain) if domain else rows
    return [*scalars, matrix] if name in ("adjugate", "mul") else [matrix, *scalars]

"""Rings that the library knows only by their operators."""

from fractions import Fraction

import flint
import pytest
import sympy

import polyadj

ROWS = [[3, 1, 4, 1], [5, 9, 2, 6], [5, 3, 5, 8], [9, 7, 9, 3]]
ALGORITHMS = [
    "auto",
    "berkowitz",
    "kaltofen-division-free",
    "kaltofen-full-series",
    "kaltofen-block",
    "kaltofen-half-gcd",
]


class Opaque:
    def __init__(self, value):
        self.value = value

    def __add__(self, other):
        return Opaque(self.value + other.value)

    def __sub__(self, other):
        return Opaque(self.value - other.value)

    def __mul__(self, other):
        return Opaque(self.value * other.value)

    def __eq__(self, other):
        raise AssertionError("compared")

    def __bool__(self):
        raise AssertionError("tested for zero")


def lifted(make):
    return [[make(entry) for entry in row] for row in ROWS]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_class_without_equality(algorithm):
    adjugate = polyadj.adjugate(lifted(Opaque), one=Opaque(1), algorithm=algorithm)
    assert [[entry.value for entry in row] for row in adjugate] == sympy.Matrix(ROWS).adjugate().tolist()


@pytest.mark.parametrize("make", [Fraction, flint.fmpz, lambda k: flint.nmod(k, 12), lambda k: flint.fmpq_poly([k])])
def test_zero_and_one_are_inferred(make):
    numerator, denominator = polyadj.solve(lifted(make), [[make(1)], [make(0)], [make(0)], [make(0)]])
    det = polyadj.det(lifted(make), algorithm="kaltofen-division-free")
    assert det == make(98) and type(det) is type(make(1))
    assert numerator[0][0] * det == denominator * make(int(sympy.Matrix(ROWS).cofactor(0, 0)))


def test_a_missing_one_is_asked_for():
    with pytest.raises(polyadj.InvalidInputError, match="one="):
        polyadj.det(lifted(Opaque))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_an_operators_exception_comes_back_as_itself(algorithm):
    raised, calls = KeyError("mine"), []

    class Failing(Opaque):
        def __mul__(self, other):
            calls.append(other)
            raise raised

        __sub__ = __mul__

    with pytest.raises(KeyError) as caught:
        polyadj.det(lifted(Failing), zero=Failing(0), one=Failing(1), algorithm=algorithm)
    assert caught.value is raised and len(calls) == 1

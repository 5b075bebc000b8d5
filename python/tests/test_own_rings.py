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


P = 998244353


class Share(Opaque):
    """A residue that counts its products."""

    products = 0

    def __init__(self, value):
        self.value = value % P

    def __add__(self, other):
        return Share(self.value + other.value)

    def __sub__(self, other):
        return Share(self.value - other.value)

    def __mul__(self, other):
        Share.products += 1
        return Share(self.value * other.value)


def share_inverse(n):
    return Share(pow(n, -1, P))


def counted_det(n, **keywords):
    rows = [[(i * 31 + j) ** 5 % 1009 for j in range(n)] for i in range(n)]
    Share.products = 0
    det = polyadj.det([[Share(x) for x in row] for row in rows], one=Share(1), **keywords)
    assert det.value == int(flint.nmod_mat(rows, P).det())
    return Share.products


def test_auto_gains_by_declared_inverses():
    declared = counted_det(36, integer_inverse=share_inverse)
    assert declared <= counted_det(36, integer_inverse=share_inverse, algorithm="faddeev")
    assert declared <= counted_det(36)


def test_the_papers_algorithm_gains_by_each_declaration():
    half = {2: share_inverse(2)}
    root = (Share(pow(3, (P - 1) // 2**23, P)), 2**23)
    nothing, halves, integers, roots = (
        counted_det(24, algorithm="kaltofen-division-free", **declared)
        for declared in [
            {},
            {"integer_inverse": half},
            {"integer_inverse": share_inverse},
            {"integer_inverse": half, "root_of_unity": root},
        ]
    )
    assert max(integers, roots) < halves < nothing


def test_faddeev_needs_every_inverse():
    rows = lifted(lambda k: flint.nmod(k, 35))
    assert polyadj.det(rows, algorithm="faddeev", integer_inverse=lambda n: pow(n, -1, 35)) == 98 % 35
    for declared in [None, {2: 13}, lambda n: pow(n, -1, 26)]:
        with pytest.raises(polyadj.UnsupportedError, match="inverses of 1"):
            polyadj.det(lifted(lambda k: flint.nmod(k, 26)), algorithm="faddeev", integer_inverse=declared)


@pytest.mark.parametrize(
    "declared",
    [{"integer_inverse": True}, {"root_of_unity": 3}, {"root_of_unity": (3, 6)}, {"root_of_unity": (Share(-1), 2)}],
)
def test_a_malformed_declaration_is_refused(declared):
    with pytest.raises(polyadj.InvalidInputError, match="integer_inverse=|root_of_unity="):
        polyadj.det(lifted(Share), one=Share(1), **declared)


def test_a_false_declaration_is_found():
    samples = [flint.nmod(3, 17), flint.nmod(10, 17)]
    polyadj.check_axioms(samples, integer_inverse=lambda n: pow(n, -1, 17), root_of_unity=(3, 16))
    with pytest.raises(polyadj.VerificationError, match="integer_inverse"):
        polyadj.check_axioms(samples, integer_inverse={2: 9, 3: 5})
    with pytest.raises(polyadj.VerificationError, match="root_of_unity"):
        polyadj.check_axioms(samples, integer_inverse={2: 9}, root_of_unity=(2, 16))

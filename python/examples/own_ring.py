"""An adjugate over a ring of your own: dual numbers, which carry a derivative along."""

from __future__ import annotations

from dataclasses import dataclass

import polyadj


@dataclass(frozen=True, eq=False)
class Dual:
    """`value + slope·ε` with `ε² = 0`. It has no division and no equality."""

    value: int
    slope: int = 0

    def __add__(self, other: Dual) -> Dual:
        return Dual(self.value + other.value, self.slope + other.slope)

    def __sub__(self, other: Dual) -> Dual:
        return Dual(self.value - other.value, self.slope - other.slope)

    def __mul__(self, other: Dual) -> Dual:
        return Dual(self.value * other.value, self.value * other.slope + self.slope * other.value)


a = [[Dual(2, 1), Dual(1), Dual(0)], [Dual(1), Dual(3), Dual(1)], [Dual(0), Dual(1), Dual(4)]]
adjugate = polyadj.adjugate(a, one=Dual(1), algorithm="kaltofen-division-free")
print(*adjugate, sep="\n")

# The derivative of the determinant by an entry is that entry's cofactor.
assert polyadj.det(a, one=Dual(1)).slope == adjugate[0][0].value == 11

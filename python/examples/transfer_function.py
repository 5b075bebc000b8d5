"""The transfer function of a DC motor, from its voltage to its shaft's angle."""

import sympy

import polyadj

inertia, friction, torque, resistance, inductance = map(sympy.Rational, ["0.01", "0.1", "0.01", "1", "0.5"])
a = sympy.Matrix(
    [[0, 1, 0], [0, -friction / inertia, torque / inertia], [0, -torque / inductance, -resistance / inductance]]
)
b = sympy.Matrix([0, 0, 1 / inductance])
c = sympy.Matrix([[1, 0, 0]])

numerator, denominator = polyadj.transfer(a, b, c)
print(f"G(s) = ({numerator[0, 0]}) / ({denominator})")

s = sympy.Symbol("s")
assert sympy.cancel((c * (s * sympy.eye(3) - a).inv() * b)[0, 0] - numerator[0, 0] / denominator) == 0

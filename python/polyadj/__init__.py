"""Exact determinants, adjugates and inverses of polynomial matrices, and of matrices over any commutative ring.

Each function takes a SymPy `Matrix` or `DomainMatrix`, a NumPy coefficient array, nested lists, text or a
`PolyMatrix`, and answers in the type of its first argument. They share these keywords:

- `ring`: a name such as `"GF(7)[x]"`. By default, the smallest ring that holds the entries.
- `imaginary`: the name of a variable whose square is −1.
- `cancel`: whether `inverse`, `solve` and `transfer` answer with one matrix, each entry in its own lowest terms.
- `algorithm`: a name such as `"kaltofen-division-free"`. By default, the fastest.
- `seed`: of all random choices. It never changes a result.
- `verify`: whether to check the result by an independent randomised method.
- `max_memory`: the most MiB that a job may be estimated to need.
- `max_dimension`, `max_degree`, `max_bits`, `max_nesting`, `max_expansion`: the limits on what is read.
- `executor`, `tasks`: a Dask client or any `concurrent.futures.Executor`, and the most tasks to give it.
- `shift`, `columns`: for bases and forms, what is added to each column's degree, and whether to work by columns.
- `zero`, `one`: the constants of a ring of your own, where they cannot be inferred.
- `integer_inverse`, `root_of_unity`: what that ring has for faster algorithms. The first is a function or a mapping
  from `n` to `1/n`. The second is a pair `(w, order)`, for a power of 2. `check_axioms` tests them.

They raise `InvalidInputError` for a bad matrix or ring, `UnsupportedError` where an algorithm does not apply,
and `LimitError` for a job that is too large.
"""

from ._forms import approximant, coprime, gcd, hermite, kernel, mcmillan, popov, properties, rank, smith
from ._functions import adjugate, charpoly, det, inv, inverse, mul, solve, transfer
from ._native import VERSION as __version__
from ._objects import check_axioms
from ._plans import Plan, explain
from ._polymatrix import PolyMatrix
from .errors import (
    InvalidInputError,
    LimitError,
    PolyadjError,
    SingularMatrixError,
    UnsupportedError,
    VerificationError,
)

# A pickle names the class by its module, so that is the public one.
PolyMatrix.__module__ = __name__

__all__ = [
    "InvalidInputError",
    "LimitError",
    "Plan",
    "PolyMatrix",
    "PolyadjError",
    "SingularMatrixError",
    "UnsupportedError",
    "VerificationError",
    "__version__",
    "adjugate",
    "approximant",
    "charpoly",
    "check_axioms",
    "coprime",
    "det",
    "explain",
    "gcd",
    "hermite",
    "inv",
    "inverse",
    "kernel",
    "mcmillan",
    "mul",
    "popov",
    "properties",
    "rank",
    "smith",
    "solve",
    "transfer",
]

"""A matrix that stays on the native side between calls."""

from typing import Any

from . import _native
from ._kinds import Array, Kind, kind_of
from ._settings import Settings
from ._terms import Variables, number, to_input
from .errors import InvalidInputError, UnsupportedError

#: The first item of a pickle's state. The rest are the ring's name, the shape, the entries as text, and the symbols.
PICKLE_VERSION = 1


class PolyMatrix:
    """An immutable matrix over any named ring. Every function takes one and answers with them.

    A single element, such as a determinant or an entry, is a 1 × 1 `PolyMatrix`.

    >>> a = PolyMatrix("[[x, 1], [1, x]]", ring="GF(2)[x]")
    >>> print((a @ a)[0, 0])
    [[x^2 + 1]]
    """

    __slots__ = ("_matrix", "_symbols")
    _matrix: _native.Matrix
    _symbols: dict[str, Any]

    def __init__(self, value: Any, ring: str | None = None) -> None:
        """Takes any matrix that the functions do. It costs one pass over the coefficients."""
        variables = Variables()
        kind = kind_for(value, variables, identity=False)
        if kind is None:
            raise UnsupportedError(
                "a PolyMatrix holds numbers and polynomials, and not the elements of a ring of your own"
            )
        (self._matrix,) = natives([kind], Settings(ring=ring))
        self._symbols = variables.symbols

    @classmethod
    def _wrap(cls, native: _native.Matrix, symbols: dict[str, Any]) -> "PolyMatrix":
        matrix = cls.__new__(cls)
        matrix._matrix, matrix._symbols = native, symbols
        return matrix

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self._matrix.shape

    @property
    def ring(self) -> str:
        """The name of the ring."""
        return self._matrix.ring

    def __getitem__(self, key: tuple[int | slice, int | slice]) -> "PolyMatrix":
        """The entry `a[i, j]`, or the block that slices select."""
        if not isinstance(key, tuple) or len(key) != 2:
            raise TypeError("index a PolyMatrix by row and column, as in a[0, 1] or a[:2, 1:]")
        rows, columns = (
            range(size)[k] if isinstance(k, slice) else [range(size)[k]]
            for size, k in zip(self.shape, key, strict=True)
        )
        names = self._matrix.variables
        terms = (
            [(dict(zip(names, e, strict=True)), number(p, q)) for e, p, q in self._matrix.terms(i, j)]
            for i in rows
            for j in columns
        )
        (block,) = _native.matrices([to_input((len(rows), len(columns)), terms, names)], self.ring, Settings())
        return self._wrap(block, self._symbols)

    def __matmul__(self, other: Any) -> Any:
        from ._functions import mul

        return mul(self, other)

    def __eq__(self, other: object) -> bool:
        return self._matrix == other._matrix if isinstance(other, PolyMatrix) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.ring, str(self)))

    def __str__(self) -> str:
        return str(self._matrix)

    def __repr__(self) -> str:
        return f"PolyMatrix({' '.join(str(self).split())!r}, ring={self.ring!r})"

    def _repr_latex_(self) -> str:
        return f"${self._matrix.latex()}$"

    def __getstate__(self) -> tuple[Any, ...]:
        return PICKLE_VERSION, self.ring, self.shape, str(self), self._symbols

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        if state[0] != PICKLE_VERSION:
            raise InvalidInputError("this PolyMatrix was pickled by a later version of polyadj")
        _, ring, shape, text, self._symbols = state
        settings = Settings(max_memory=2**40)
        found = _native.Input.read(text.encode(), settings) if all(shape) else to_input(shape, [])
        (self._matrix,) = _native.matrices([found], ring, settings)

    def tolist(self) -> list[list[str]]:
        """The entries as text."""
        return Kind(None, Variables()).rows(self._matrix)

    def to_numpy(self) -> Any:
        """The coefficients, in the shape `(degree + 1, rows, columns)`, or `(rows, columns)` with no variable."""
        return Array(None, Variables()).matrix(self._matrix)

    def to_sympy(self) -> Any:
        """A SymPy `Matrix`, in the symbols that this one came from."""
        from ._sympy import Expressions

        return Expressions(None, Held(self, Variables()).variables).matrix(self._matrix)


class Held(Kind):
    """The kind of a `PolyMatrix`."""

    def __init__(self, value: PolyMatrix, variables: Variables) -> None:
        super().__init__(value, variables)
        for name, symbol in value._symbols.items():
            variables.claim(name, symbol)

    def read(self, settings: Settings) -> _native.Input:
        found: _native.Input = self.value._matrix.to_input()
        return found

    def matrix(self, a: _native.Matrix) -> PolyMatrix:
        return PolyMatrix._wrap(a, self.variables.symbols)

    def element(self, a: _native.Matrix, i: int, j: int) -> PolyMatrix:
        return self.matrix(a) if a.shape == (1, 1) else self.matrix(a)[i, j]


def kind_for(value: Any, variables: Variables, identity: bool) -> Kind | None:
    return Held(value, variables) if isinstance(value, PolyMatrix) else kind_of(value, variables, identity)


def natives(kinds: list[Kind], settings: Settings) -> list[_native.Matrix]:
    """The operands on the native side. Those that are there already are not converted."""
    if settings.ring is None and all(isinstance(kind, Held) for kind in kinds):
        return [kind.value._matrix for kind in kinds]
    rings = sorted({kind.ring for kind in kinds if kind.ring}, key=lambda name: (len(name), name.startswith("Q")))
    if settings.ring is None and len({name.partition("[")[0].replace("Q", "Z") for name in rings}) > 1:
        raise InvalidInputError(f"the rings do not match: one matrix is over {rings[0]}, and another over {rings[-1]}")
    return _native.matrices(
        [kind.read(settings) for kind in kinds], settings.ring or (rings[-1] if rings else None), settings
    )

"""A ring of the user's: its constants, and what it declares."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from ._settings import Settings
from ._terms import is_number
from .errors import InvalidInputError


def constants(entries: list[Any], settings: Settings) -> tuple[Any, Any]:
    """The ring's zero and one, from the keywords or else from an entry."""
    samples = [entry for entry in entries if not is_number(entry)] or entries
    if not samples and (settings.zero is None or settings.one is None):
        raise InvalidInputError("an empty matrix needs zero= and one=")
    zero = samples[0] - samples[0] if settings.zero is None else settings.zero
    if settings.one is not None:
        return zero, settings.one
    ways: list[Callable[[], Any]] = [lambda: samples[0] ** 0, lambda: zero + 1]
    for way in ways:
        with suppress(TypeError, AttributeError, ValueError, ArithmeticError):
            return zero, way()
    raise InvalidInputError(f"neither x ** 0 nor 0 + 1 gives the one of {type(zero).__name__}: pass one=")


class OwnRing:
    """What the library asks of the ring beyond its operators. Each constant is made once."""

    def __init__(self, zero: Any, one: Any, settings: Settings) -> None:
        self.zero, self.one = zero, one
        declared = {} if settings.integer_inverse is None else settings.integer_inverse
        if not (isinstance(declared, Mapping) or callable(declared)):
            raise InvalidInputError("integer_inverse= is a function of n, or a mapping such as {2: half}")
        self._ask: Callable[[int], Any] = declared.get if isinstance(declared, Mapping) else declared
        self._inverses: dict[int, Any] = {}
        #: The roots of the order `2 ** self._log_order`, and of its halves as far as they were asked for.
        self._roots: list[Any] = []
        self._log_order = 0
        if settings.root_of_unity is not None:
            self._declare_root(settings.root_of_unity)

    def _declare_root(self, pair: Any) -> None:
        root, order = pair if isinstance(pair, tuple | list) and len(pair) == 2 else (None, None)
        if root is None or not isinstance(order, int) or order < 2 or order.bit_count() != 1:
            raise InvalidInputError("root_of_unity= is a pair (w, order), with a power of 2 from 2 on for the order")
        if self.integer_inverse(2) is None:
            raise InvalidInputError("a root of unity needs the inverse of 2: pass integer_inverse={2: half} too")
        self._roots, self._log_order = [self.element(root)], order.bit_length() - 1

    def element(self, x: Any) -> Any:
        """A plain number joins the ring, so that every answer is in it."""
        return self.zero + x if is_number(x) and not is_number(self.zero) else x

    def integer_inverse(self, n: int) -> Any:
        if n not in self._inverses:
            inverse = None
            # These are what `1 / x` and `pow(n, -1, m)` raise where there is none.
            with suppress(ZeroDivisionError, ValueError):
                inverse = self._ask(n)
            self._inverses[n] = None if inverse is None else self.element(inverse)
        return self._inverses[n]

    def root_of_unity(self, log_order: int) -> Any:
        squarings = self._log_order - log_order
        if squarings < 0 or not self._roots:
            return None
        while len(self._roots) <= squarings:
            self._roots.append(self._roots[-1] * self._roots[-1])
        return self._roots[squarings]

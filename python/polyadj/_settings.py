"""The keyword arguments that every function takes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from operator import index
from typing import Any, Protocol, TypedDict

from .errors import InvalidInputError


class Executor(Protocol):
    """A `concurrent.futures.Executor` or a `dask.distributed.Client`."""

    def submit(self, function: Any, /, *arguments: Any) -> Any: ...


class Limits(TypedDict, total=False):
    """See `help(polyadj)`."""

    max_dimension: int | None
    max_degree: int | None
    max_bits: int | None
    max_nesting: int | None
    max_expansion: int | None
    max_memory: int | None


class Declarations(TypedDict, total=False):
    """See `help(polyadj)`."""

    zero: Any
    one: Any
    integer_inverse: Callable[[int], Any] | Mapping[int, Any] | None
    root_of_unity: tuple[Any, int] | None


class Keywords(Limits, Declarations, total=False):
    """See `help(polyadj)`."""

    ring: str | None
    algorithm: str
    seed: int
    verify: bool
    cancel: bool
    imaginary: str | None
    executor: Executor | None
    tasks: int
    shift: Sequence[int] | None
    columns: bool


def checked_shift(shift: Iterable[int] | None) -> list[int] | None:
    numbers = None if shift is None else [index(number) for number in shift]
    if any(abs(number) >= 2**63 for number in numbers or []):
        raise InvalidInputError("a shift's entries must fit 64 bits")
    return numbers


@dataclass(frozen=True)
class Settings:
    ring: str | None = None
    algorithm: str = "auto"
    seed: int = 0
    verify: bool = False
    cancel: bool = False
    imaginary: str | None = None
    limits: dict[str, int] = field(default_factory=dict)
    executor: Executor | None = None
    tasks: int = 16
    shift: Sequence[int] | None = None
    columns: bool = False
    zero: Any = None
    one: Any = None
    integer_inverse: Callable[[int], Any] | Mapping[int, Any] | None = None
    root_of_unity: tuple[Any, int] | None = None

    @property
    def declares_a_ring(self) -> bool:
        return any(getattr(self, key) is not None for key in Declarations.__optional_keys__)

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> "Settings":
        unknown = keywords.keys() - Keywords.__optional_keys__
        if unknown:
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        limits = {key: keywords[key] for key in Limits.__optional_keys__ if keywords.get(key) is not None}
        others = {key: value for key, value in keywords.items() if key not in Limits.__optional_keys__}
        others["shift"] = checked_shift(others.get("shift"))
        settings = cls(limits=limits, **others)
        for key, value in {**limits, "seed": settings.seed}.items():
            if not 0 <= value < 2**64:
                raise InvalidInputError(f"{key} must lie between 0 and 2**64 - 1")
        if settings.tasks < 1:
            raise InvalidInputError("tasks must be positive")
        return settings


#: For rebuilding a matrix that exists already, perhaps thanks to raised limits.
UNLIMITED = Settings(limits=dict.fromkeys(Limits.__optional_keys__, 2**62))

"""The keyword arguments that every function takes."""

from dataclasses import dataclass, fields
from typing import Any, Protocol, TypedDict

from .errors import InvalidInputError


class Executor(Protocol):
    """A `concurrent.futures.Executor` or a `dask.distributed.Client`."""

    def submit(self, function: Any, /, *arguments: Any) -> Any: ...


class Keywords(TypedDict, total=False):
    """See `help(polyadj)`."""

    ring: str | None
    algorithm: str
    seed: int
    verify: bool
    max_memory: int | None
    executor: Executor | None
    tasks: int
    zero: Any
    one: Any


@dataclass(frozen=True)
class Settings:
    ring: str | None = None
    algorithm: str = "auto"
    seed: int = 0
    verify: bool = False
    max_memory: int | None = None
    executor: Executor | None = None
    tasks: int = 16
    zero: Any = None
    one: Any = None

    @classmethod
    def of(cls, keywords: Keywords) -> "Settings":
        unknown = keywords.keys() - {field.name for field in fields(cls)}
        if unknown:
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        settings = cls(**keywords)
        if not 0 <= settings.seed < 2**64 or settings.tasks < 1 or (settings.max_memory or 0) < 0:
            raise InvalidInputError("seed must fit 64 bits, tasks must be positive, and max_memory cannot be negative")
        return settings

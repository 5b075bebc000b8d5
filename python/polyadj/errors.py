"""The exceptions. Each is a `PolyadjError`, and also the built-in one that a caller would expect."""


class PolyadjError(Exception):
    """The base of this package's exceptions."""


class InvalidInputError(PolyadjError, ValueError):
    """A matrix, a ring or an option is not valid."""


class SingularMatrixError(PolyadjError, ZeroDivisionError, ValueError):
    """The inverse does not exist. The adjugate still does."""


class UnsupportedError(PolyadjError, NotImplementedError):
    """The answer may exist, but this operation or algorithm does not work over this ring."""


class LimitError(PolyadjError, MemoryError):
    """The job is too large, and was refused before it started."""


class VerificationError(PolyadjError, ArithmeticError):
    """`verify=True` found that a result is wrong."""

"""The errors that users meet."""

from typing import Any, NamedTuple


class InputError(Exception):
    """A file, name or option could not be used. The message gives the cause and the place."""


class DeclarationError(InputError):
    """A language or a form is not as it was declared. No search can go on, so nothing passes this over."""


class Crash(NamedTuple):
    """A call of a user's code that raised an exception, or returned something unusable."""

    name: str
    args: tuple[object, ...]


class Fault(Exception):
    """A user's code crashed, hung or returned something unusable. The message names the call."""

    def __init__(self, message: str, crash: Crash | None = None) -> None:
        super().__init__(message)
        self.crash = crash
        self.path: Any = None  # the run that had led to it, once a claim has noted that


class LanguageFault(Fault):
    """A method of a local language crashed or returned something unusable."""


class OutOfFuel(Exception):
    """A run was cut short, so nothing is known about the rest of it."""


class Hung(BaseException):
    """A call did not return. It is not an Exception, so that the user's own handlers let it through."""

    def __init__(self, fault: Fault) -> None:
        self.fault = fault

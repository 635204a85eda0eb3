"""The errors that users meet."""


class InputError(Exception):
    """A file, name or option could not be used. The message gives the cause and the place."""


class Fault(Exception):
    """A user's code crashed, hung or returned something unusable. The message names the call."""


class LanguageFault(Fault):
    """A method of a local language crashed or returned something unusable."""


class OutOfFuel(Exception):
    """A run was cut short, so nothing is known about the rest of it."""


class Hung(BaseException):
    """A call did not return. It is not an Exception, so that the user's own handlers let it through."""

    def __init__(self, fault: Fault) -> None:
        self.fault = fault

"""The errors that users meet."""


class InputError(Exception):
    """A file, name or option could not be used. The message gives the cause and the place."""


class LanguageFault(Exception):
    """A method of a local language crashed, hung or returned something unusable."""

    def __init__(self, method: str, arguments: str, problem: str) -> None:
        super().__init__(f"{method}({arguments}) {problem}")
        self.method = method

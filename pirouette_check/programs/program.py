"""A choreography with its source and its language."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from ..binding import LOCAL, Loc
from ..choreographies.terms import Chor, location_names
from ..choreographies.typing_rules import NoType
from ..errors import InputError
from ..local.guard import guard
from ..local.language import Language
from ..local.loading import installed_language, load_language
from ..rules import Undefined
from ..syntax.parser import Reader
from ..syntax.printer import Printer
from ..syntax.source import MAX_BYTES, Problem, Source, read_text
from . import problems
from .analysis import Analysis, analyse
from .sharing import Sharing
from .stack import deep
from .traces import Trace, graph, trace

T = TypeVar("T")
MAX_STATES, MAX_STEPS = 10_000, 1_000


def _declared(source: Source) -> Language:
    if not (line := re.match(r"\s*#lang\b[^\S\n]*([^\n#]*)", source.text)):
        return installed_language("miniml")
    try:
        return installed_language(line[1].strip())
    except InputError as error:
        raise source.error("input", line.start(1), f"{error}. Select any other with --lang") from None


class Program:
    """A `.chor` text. Raises InputError if it cannot be read; type and projection errors are in `errors`."""

    def __init__(self, text: str, language: Language | str | None = None, file: str = "<text>") -> None:
        self._source = Source(file, text)
        if len(text) > MAX_BYTES:
            raise self._source.error(
                "input", None, f"the text is larger than the limit of {MAX_BYTES >> 20} MB"
            )
        language = load_language(language) if isinstance(language, str) else language
        self._K = Sharing(guard(language or _declared(self._source)))
        reader = Reader(self._K.lang, self._source)
        self.choreography: Chor = self._deep(reader.read)
        self._free = {space: tuple(names) for space, names in reader.free.items()}
        self.locations: list[Loc] = sorted(self._deep(lambda: location_names(self.choreography)))

    @classmethod
    def load(cls, path: str | Path, language: Language | str | None = None) -> "Program":
        try:
            text = read_text(path)
        except InputError as error:
            raise Source(str(path)).error("input", None, str(error)) from None
        return cls(text, language, str(path))

    def _deep(self, f: Callable[[], T]) -> T:
        return deep(self._K.lang, f)

    def _printer(self, indent: bool = False, at: Loc | None = None) -> Printer:
        return Printer(self._K.lang, self._free | {LOCAL: self._free.get(at or "", ())}, indent)

    def __str__(self) -> str:
        return self._deep(lambda: self._printer().show(self.choreography))

    @cached_property
    def _typing(self) -> str | Problem:
        K, C = self._K, self.choreography
        try:
            if not (found := problems.unbound(K, C, self._free)):
                return self._printer().show(K.infer(C, {}, ()))
        except NoType as why:
            found = problems.ill_typed(K, why)
        return self._source.problem("type", *found)

    def _projection(self, l: Loc) -> Problem | None:
        try:
            self._K.epp(self.choreography, l)
        except Undefined as why:
            found = problems.unprojectable(self._K, self.choreography, self._free, l, why)
            return self._source.problem("projection", *found)
        return None

    @cached_property
    def type(self) -> str | None:
        typing = self._deep(lambda: self._typing)
        return typing if isinstance(typing, str) else None

    @cached_property
    def errors(self) -> Sequence[Problem]:
        found = self._deep(lambda: [self._typing, *map(self._projection, self.locations)])
        return [problem for problem in found if isinstance(problem, Problem)]

    def explain(self, problem: Problem) -> str:
        """One of `errors`, with its line of source and a caret."""
        return self._source.explain(problem)

    def project(self) -> dict[Loc, str | None]:
        """Each location's control program as text, or None where there is none."""

        def view(l: Loc) -> str | None:
            E = self._K.project(self.choreography, l)
            return self._printer(indent=True, at=l).show(E) if E else None

        return self._deep(lambda: {l: view(l) for l in self.locations})

    def check(self, max_states: int = MAX_STATES, max_size: int | None = None) -> Analysis:
        """Explore every interleaving, and check at each state the claims that are about one program."""
        known = self._source.file, self.type, self.locations, list(self.errors)
        return self._deep(
            lambda: analyse(self._K, self.choreography, self._printer(), max_states, max_size, *known)
        )

    def _start(self, system: bool) -> Any:
        if not system:
            return self.choreography
        if (Π := self._K.project_system(self.choreography, self.locations)) is None:
            raise InputError(f"{self._source.file}: it is unprojectable, so there is no system to run")
        return Π

    def run(self, seed: int = 0, max_steps: int = MAX_STEPS, system: bool = False) -> Trace:
        """One execution of the choreography, or of its projected system."""
        return self._deep(
            lambda: trace(self._K, self._start(system), self._printer(), self.locations, seed, max_steps)
        )

    def dot(self, max_states: int = MAX_STATES, system: bool = False) -> str:
        """The graph of reachable states, for Graphviz."""
        return self._deep(lambda: graph(self._K, self._start(system), self._printer(), max_states))

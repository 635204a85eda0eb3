"""A choreography with its source and its language."""

from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TypeVar

import attrs

from ..calculus import Calculus, Variant
from ..calculus.chor import Chor
from ..calculus.ctrl import System
from ..calculus.language import Language
from ..calculus.machinery.guard import Guarded, guard
from ..calculus.machinery.rules import NoType, Undefined
from ..calculus.machinery.sorts import Loc
from ..claims.runs import Everywhere
from ..languages import BUILT_IN
from ..languages.loading import load_language, load_variant
from ..rewriting.naming import Naming
from ..runtime.depth import on_deep_stack
from ..runtime.errors import InputError, OutOfFuel
from ..runtime.memory import OutOfMemory, limited_memory
from ..syntax.parser import Reader
from ..syntax.printer import Printer
from ..syntax.source import MAX_BYTES, Problem, Source, SourceError, read_text
from . import advice, header, problems
from .analysis import Analysis, analyse
from .exploration import Progress
from .sharing import Sharing
from .traces import Trace, graph, trace

T = TypeVar("T")
MAX_STATES = 10_000
MAX_STEPS = 1_000
PIR = (
    "a .pir file is in the language of the OCaml Pirouette compiler, which differs from the paper's and is not read; "
    "docs/programs.md has the syntax of .chor files"
)


class Program:
    """A `.chor` text. Raises InputError if it cannot be read; type and projection errors are in `errors`."""

    def __init__(
        self,
        text: str,
        language: Language | str | None = None,
        file: str = "<text>",
        *,
        variant: Variant | str | None = None,
    ) -> None:
        self._source = Source(file, text)
        if len(text) > MAX_BYTES:
            raise self._source.error("input", None, f"the text is larger than the limit of {MAX_BYTES >> 20} MB")
        if isinstance(language, str):
            language = load_language(language)
        lang = Guarded(guard(language or header.declared_language(self._source)).raw)  # with no other program's names
        self.warnings: list[str] = [] if language else header.ignored_lines(self._source, lang.name)
        variant = load_variant(variant)
        self.warnings += [f"warning: {text}" for text in variant.warnings] if variant else []
        reader = Reader(lang, self._source, variant)
        self._K = Calculus(lang, variant) if variant else Sharing(lang)
        try:
            self.choreography: Chor = self._deep(reader.choreography)
        except SourceError as error:
            if file.lower().endswith(".pir"):
                raise self._source.error("input", None, PIR) from None
            for warning in self.warnings:  # the wrong language may be the very cause
                error.args = (f"{error}\n{warning}",)
            raise
        self._free = {space: tuple(names) for space, names in reader.free.items()}
        self.locations: list[Loc] = sorted(self._deep(lambda: self._K.locations(self.choreography)))
        typing = self._deep(self._typing)
        self.type: str | None = typing if isinstance(typing, str) else None
        self._ill_typed = [typing] if isinstance(typing, Problem) else []

    @classmethod
    def load(
        cls, path: str | Path, language: Language | str | None = None, *, variant: Variant | str | None = None
    ) -> "Program":
        try:
            text = read_text(path)
        except InputError as error:
            raise Source(str(path)).error("input", None, str(error)) from None
        return cls(text, language, str(path), variant=variant)

    def _within_limits(self, f: Callable[[], T]) -> T:
        """Raises OutOfMemory."""

        def work() -> T:
            with limited_memory():
                return f()

        try:
            # A built-in language always returns, though it may be slow on a huge term.
            return on_deep_stack(work, watch=bool(self._K.variant) or self._K.lang.name not in BUILT_IN)
        except (MemoryError, OutOfMemory):
            self._K.memo.clear()
        raise OutOfMemory  # out here, where the frames that held the memory are gone

    def _deep(self, f: Callable[[], T]) -> T:
        try:
            return self._within_limits(f)
        except (OutOfMemory, OutOfFuel) as why:
            raise self._source.error("input", None, str(why)) from None

    def _printer(self, indent: bool = False) -> Printer:
        return Printer(self._K.lang, self._free, indent)

    def __str__(self) -> str:
        return self._deep(lambda: self._printer().show(self.choreography))

    def _typing(self) -> str | Problem:
        K = Naming(self._K.lang, self._K.variant)
        C = self.choreography
        try:
            if (unbound := problems.unbound(K, self._source, C, self._free)) and not (K.variant and K.type_of(C)):
                return unbound
            τ = K.infer(C, {}, ())
        except NoType as why:
            return problems.ill_typed(K, self._source, why)
        self.choreography = K.annotated(C)
        return self._printer().show(τ)

    def _projection(self, l: Loc) -> list[Problem]:
        try:
            self._K.epp(self.choreography, l)
        except Undefined as why:
            return [advice.unprojectable(self._K, self._source, self.choreography, self._free, l, why)]
        return []

    @cached_property
    def errors(self) -> Sequence[Problem]:
        found = self._ill_typed + self._deep(lambda: [p for l in self.locations for p in self._projection(l)])
        first = {(p.line, p.column, p.message): p for p in reversed(found)}  # typing and projection may agree
        return [p for p in found if first[p.line, p.column, p.message] is p]

    def explain(self, problem: Problem) -> str:
        """One of `errors`, with its line of source and a caret."""
        return self._source.explain(problem)

    def project(self) -> dict[Loc, str | None]:
        """Each location's control program as text, or None where there is none."""

        def view(l: Loc) -> str | None:
            E = self._K.project(self.choreography, l)
            return self._printer(indent=True).at(l).show(E) if E else None

        return self._deep(lambda: {l: view(l) for l in self.locations})

    def check(
        self,
        max_states: int = MAX_STATES,
        max_size: int | None = None,
        *,
        reduced: bool = False,
        progress: Progress | None = None,
    ) -> Analysis:
        """Explore the interleavings, and check at their states the claims that are about one program."""
        known = Analysis(
            file=self._source.file,
            type=self.type,
            locations=self.locations,
            errors=list(self.errors),
            warnings=self.warnings,
        )
        limits = Everywhere(max_states, max_size)
        try:
            return self._within_limits(
                lambda: analyse(self._K, self.choreography, self._printer(), known, limits, reduced, progress)
            )
        except OutOfMemory as why:
            projectable = all(problem.kind != "projection" for problem in self.errors)
            return attrs.evolve(known, projectable=projectable, limit=str(why))

    def _start(self, system: bool) -> Chor | System:
        if not system:
            return self.choreography
        if (Π := self._K.project_system(self.choreography, self.locations)) is None:
            raise InputError(f"{self._source.file}: it is unprojectable, so there is no system to run")
        return Π

    def run(self, seed: int = 0, max_steps: int = MAX_STEPS, system: bool = False) -> Trace:
        """One execution of the choreography, or of its projected system."""
        return self._deep(lambda: trace(self._K, self._start(system), self._printer(), self.locations, seed, max_steps))

    def dot(self, max_states: int = MAX_STATES, system: bool = False) -> str:
        """The graph of reachable states, for Graphviz."""
        return self._deep(lambda: graph(self._K, self._start(system), self._printer(), max_states))

"""Programs whose shape does not arise by chance, written out in a language that any other can stand in for.

`int` stands for any one local type, and `zero` for any term of it.
"""

from collections.abc import Callable
from functools import cache

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.language import Expr, LocalType
from pirouette_check.calculus.machinery.guard import Guarded
from pirouette_check.calculus.machinery.sorts import EXPR, LOCAL_TYPE, Sort, Value
from pirouette_check.languages.witnesses import Negation, Term
from pirouette_check.rewriting.locations import exchanged
from pirouette_check.rewriting.sites import Site, sites
from pirouette_check.syntax.parser import Reader
from pirouette_check.syntax.source import Source

WRITTEN = Calculus(Negation("written"))
ANY = Term("zero")

# Functions that run more than once. Each has the type A.int, and the generator fills in any choreography for `l.zero`.
REPEATING = (
    # Loops that end, after one, two or three more rounds
    "(fun F(B.x : bool) : A.int := if B.x then F @ B.false else A.zero) @ B.true",
    "(fun F(A.x : bool) : A.int := if A.x then A.zero else B.zero ~> A.y; F @ A.true) @ A.false",
    "(fun F(X : B.bool) : A.int := let B.x := X in if B.x then B.zero ~> C.y; F B.false else A.zero) B.true",
    "(fun F(A.n : int) : B.bool -> A.int := fun G(B.x : bool) : A.int :="
    "  if B.x then A.n ~> B.m; B.zero ~> A.k; F @ A.k @ B.false else A.zero) @ A.zero @ B.true",
    "(fun F(B.x : bool) : B.bool -> A.int := fun G(B.y : bool) : A.int :="
    "  if B.x then A.zero ~> B.z; F @ B.y @ B.false else A.zero) @ B.true @ B.true",
    "(fun F(A.x : bool) : A.bool -> A.bool -> A.int := fun G(A.y : bool) : A.bool -> A.int :="
    "  fun H(A.z : bool) : A.int := if A.x then F @ A.y @ A.z @ A.false else A.zero) @ A.true @ A.true @ A.true",
    "(fun F(A.x : bool) : A.bool -> A.int := fun G(A.y : bool) : A.int :="
    "  if A.x then F @ A.y @ A.false else A.zero) @ A.true @ A.true",
    "(fun F(X : B.bool) : B.bool => A.int := fun G(Y : B.bool) : A.int :="
    "  let B.x := X in if B.x then F Y B.false else A.zero) B.true B.true",
    # A function that is passed to another, which calls it twice
    "(fun F(G : B.int -> A.int) : A.int := let A.x := G @ B.zero in G @ B.zero) (fun H(B.x : int) : A.int := A.zero)",
    "(fun F(G : A.int -> A.int) : A.int := let A.x := G @ A.zero in let A.y := G @ A.x in A.zero)"
    "  (fun H(A.x : int) : A.int := A.zero)",
    "(fun F(G : B.int => A.int) : A.int := let A.x := G B.zero in G B.zero) (fun H(X : B.int) : A.int := A.zero)",
)

# Each of the paper's forms at work. A search begins with their neighbours, recast in any new forms.
EVERYDAY = (
    "if A.false then A[L] ~> B; B.true else if A.false then A[R] ~> B; B.false else A[R] ~> B; B.true",
    "if A.false then A[L] ~> B; B.true else if A.true then A[L] ~> B; B.true else A[R] ~> B; B.false",
    "if A.false then (if A.true then A[L] ~> B; B.true else A[R] ~> B; B.false) else A[R] ~> B; B.false",
    "if A.true then A[L] ~> B; B[L] ~> C; C.true else A[R] ~> B; B[R] ~> C; C.false",
    "if A.false then B.true ~> C.x; A[L] ~> C; C.x else B.true ~> C.x; A[R] ~> C; C.false",
    "if A.true then (if B.false then B.true else B.false) else (if B.false then B.true else B.false)",
    "A.true ~> B.x; C.false ~> B.y; B.x ~> A.z; B.y ~> C.w; A.z",
    "A.true ~> B.x; C.false ~> D.y; D[L] ~> B; B.x",
    "let A.x := B.true ~> A.y; A.y in A.x ~> C.z; if C.z then C.true else C.false",
    "(fun F(A.x : bool) : B.bool := if A.x then A[L] ~> B; F @ A.false else A[R] ~> B; B.true) @ A.true",
    "(A[L] ~> B; fun F(X : B.bool) : B.bool := let B.x := X in X) (A[R] ~> B; B.true)",
)


@cache
def read(text: str) -> list[Site]:
    """A written program, and then its subterms."""
    return sites(WRITTEN, Reader(WRITTEN.lang, Source("a written program", text)).choreography(), {}, ())


def translated(lang: Guarded, t: LocalType, any_term: Callable[[], Expr], sort: Sort, x: object) -> Value:
    """x in another language, with t for `int`."""

    def local_term(e: Term) -> Expr:
        if isinstance(e.base, int):
            return lang.var(e.base)
        return any_term() if e == ANY else getattr(lang, e.base)

    return exchanged(sort, exchanged(sort, x, EXPR, local_term), LOCAL_TYPE, {"bool": lang.bool_type, "int": t}.get)

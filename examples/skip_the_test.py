"""What if an `if` with two equal branches could go on without waiting for its condition?"""

from pirouette_check import variant
from pirouette_check.terms import chor, redex


@variant("step.IfSame", on=chor.If)
def skip_the_test(K, C, B):
    return [(redex.IfT(C.l), C.then)] if C.l not in B and C.then == C.orelse else []


VARIANT = skip_the_test

"""What if a location that has no part in a `let`'s first half went straight on to its body?"""

from pirouette_check import RULES, variant
from pirouette_check.terms import ctrl


@variant("project.DefLocal")
def private_let(K, C, l):
    if l != C.l and K.epp(C.arg, l) == ctrl.Unit():
        return K.epp(C.body, l)
    return RULES["project.DefLocal"](K, C, l)


VARIANT = private_let

"""Every weight that the generators use. A number is a percentage; a tuple is picked from evenly."""

# Well-typed choreographies
LOCATIONS = ("A", "B", "C", "D", "E", "F")
WIDTHS = (2, 2, 3, 3, 3, 3, 4, 4, 4, 5, 6)  # three give an onlooker, and two messages need four to overtake
SIZES = (1, 2, 3, 4, 5, 6, 7, 8, 8, 9, 9, 10, 10, 10, 11, 11, 12, 12, 13, 14, 16, 18, 22)  # larger add only time
LOCAL_SIZES = (1, 1, 1, 1, 1, 1, 3, 3, 3, 5)  # mostly values, so that runs are about communication
TERMS = ("frame",) * 13 + ("if",) * 7 + ("loop", "race")  # recursion and races do not arise by chance
# Terms with a hole, by the nodes that they need: one, two, and three or more. Sends bind variables.
FRAMES = (("send",) * 7 + ("sync",) * 2, ("body", "body", "bound", "local", "local"), ("fun", "arg", "arm"))
AT_ONCE = 10  # of programs may be a value or a variable; the others have something to do
FUNCTION_AT_ONCE = 55  # of terms of a function type are a function, and the rest compute one
ARROWS, ARROW_PARAMETERS, ARROWS_IN_CONTEXT = 20, 35, 40  # of types, so that higher orders occur
ARROWS_ALONE = 90  # of the types that are drawn for their own sake: the others are too few to give many
SIZES_AGAIN, ARROWS_AGAIN = (2, 2, 3, 3, 4), 35  # of the new terms that Hypothesis tries while it shrinks
KNOWN_TYPE = 60  # of local types are that of a variable in scope, so that variables get used
KNOWN_GOAL = 40  # likewise, of the types of open choreographies
BOOLEAN = 25  # of the other local types, to feed guards
USE_AT_LEAF, USE_INSIDE = 75, 20  # of the places where a choreography variable fits
SELF_CALL = 4  # of those where the enclosing function fits: such a call tends to diverge
RETURNS_PARAMETER = 30  # of global functions take their result's type, so that the body can use X

# The two branches of an `if`
ALIKE = 55  # begin alike, so that IfI, the swaps out of an `if` and deep merges all occur
ALIKE_FUNCTIONS = 30  # of those, where the type allows, with the same function header
NESTED, NESTED_WHEN_SMALL = 30, 8  # both test at one other location, as SwapIfIf and erratum R4 need
OTHER_GUARD = 25  # of those, with different guards, which must not swap
IDENTICAL = 12  # of the rest, and so need no announcement
RELAYED = 25  # of announcements come from a location that was told, not from the tester
REVERSED = 15  # of `if`s announce R for then: nothing ties L to it
DELAYED = 40  # of announcements move inward past an action that they can swap with

# Control programs
CONTROL_SIZES = (1, 2, 3, 4, 5, 6, 8, 10, 12, 15)
# Forms with one subterm, and with two. Two-branch choices are what merge and ≤ND are about.
CONTROL_FORMS = (("send", "recv", "choose", "one", "one", "fun", "call"), ("both",) * 4 + ("if", "let", "apply"))
LITERAL_CALLEE = 55  # of calls have a function in place, so that they can fire
PROJECTED = 80  # of systems are a projection, since unrelated programs seldom interact
EXTENDED = 65  # of one-branch choices gain the other branch on the way up ≤ND
PRUNED = 50  # of the lower systems of a pair lose branches; a projection never lacks one that is chosen
REORDERED = 75  # of the nodes that can swap do

# What goes with a term in a case
RUN = (7, 12)  # so many numbers below this: it has many divisors, so few steps are favoured
BLOCKED, MEMBER = 25, 40  # of cases have a block set, and of locations are in such a subset
LOCATION_SETS = ("all",) * 15 + ("named",) * 2 + ("more",) * 2 + ("some",)  # "some" audits LN(C) ⊆ 𝔏
OPEN = 22  # of cases have contexts, in families that allow them
SILENT = 15  # of untyped programs leave out some announcements
INSTANCE = 20  # of substitution cases branch between a term and its own instance: erratum S4

# Near misses
EDITED = 12  # of ordinary cases have an edit too, whatever the calculus says: the premise audit needs them
EDITED_PARTNER = 22  # of the second terms of pairs, where a wrong rule would relate them
SMALL_SIZES = (1, 2, 2, 3, 3, 4, 4, 5, 6, 7)  # the run of a small term reaches the edit
SMALL_FRAMES = ("send", "send", "sync", "body", "bound", "local", "local", "fun", "fun", "arg")  # each form alike
SMALL_WIDTHS = (2, 2, 3)  # with few locations and local types, a random edit is a near one
SMALL_ARROWS = 35  # of a small term's types: comparing arrows is where typing rules slip
# A field has the most ways to be wrong, and a new message is the edit that most often keeps a term's type.
EDITS: tuple[str, ...] = ("field",) * 5 + ("wrapped",) * 3 + ("hoisted",) * 2 + ("replaced",) * 5
EDITS += ("ascribed", "ascribed", "recast", "commuted", "relocated")
AT_THE_ROOT = 15  # of edits, beyond the root's share as a node: most nodes are leaves, with little to get wrong
EDITS_OF_EACH = 8  # an edit is cheaper than a new term
TWINS = 50  # of program edits make the term and its edit the two branches of an `if`, to try merge
RUNNABLE_TWINS, TYPED_TWINS = 75, 25  # likewise, where it is mostly merge that matters, or mostly typing
UNTYPED_TWINS = 85  # where only projection judges. Not all: an edit in one twin is mostly refused by merge
VARIED_TWINS = 25  # at most, once a case is known to show a difference: twins would bury it
# What a location first does in two such branches, by each form's share of merge's rules
FIRST_ACTIONS = ("offer",) * 5 + ("message",) * 3 + ("test",) * 2 + ("late",) + ("as it is",) * 7
OTHER_TELLER = 30  # of two offers come from different locations
ASIDE = 30  # of first offers are of the other branch than the second
USED = 30  # of programs, and of their variables, are put to use, so that a wrongly typed value gets stuck
PRUNED_ALONE = 25  # of the near misses of a pair differ only in branches, even inside functions
SECOND_EDIT = 20  # some faults need two

# Local terms
TERM_SIZES = (1, 1, 2, 3, 3, 4, 5, 7, 9, 12)
OPEN_TERMS = 60  # of the terms that are run have a context, where shifts go wrong; their near misses are all closed
TEMPLATE_SIZES = (2, 3, 4, 5, 6, 8, 10)
FRESH_TEMPLATES = 15  # terms (not a percentage) that each batch of near misses adds to a fixed stock
RETYPED = 65  # of edits first move every occurrence of a type to another, so that each rule meets each type
DELAYED_CHILD = 10  # of attempts put a redex in one place: generators seldom reach the last child with size to spare
OPENED = 50  # of the near misses of terms that are not run get an unbound variable, which no value may have
PUT_TO_USE = 20  # of the other attempts mix no types, but use a term's variables and then the term: steps break there
NESTED_USE = 40  # of new variables are taken apart where they stand, as a function's own name must be
FOLLOWED_UP = 35  # of attempts build on an edit that was accepted although it mixed two types

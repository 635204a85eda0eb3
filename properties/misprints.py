"""The slips of the printed report that have one sensible reading. The calculus follows it, so none has a test."""

from pirouette_check.claims.records import Misprint

MISPRINTS = [
    Misprint(place="the bookseller, §1", line=249, reading="It returns an option."),
    Misprint(
        place="rules Exchange and Weakening, Figure 1",
        line=430,
        reading="Exchange is between distinct variables, and Weakening's variable is fresh.",
    ),
    Misprint(place="rule Strengthening, Figure 1", line=433, reading="The term keeps its type."),
    Misprint(place="the one-branch choices, §5.2", line=1215, reading="Each steps as the two-branch choice does."),
    Misprint(place="the projection of redices, §5.4", line=1356, reading="SendE projects to ι."),
    Misprint(
        place="Theorem 10, parts 2 and 3, §5.4", line=1487, reading="Both premises are about the one choreography C1."
    ),
    Misprint(place="Theorem 10, part 4, §5.4", line=1499, reading="There is one label l for all locations."),
    Misprint(
        place="local substitution, §A.1", line=1681, reading="Its letters are mixed up; it has the usual definition."
    ),
    Misprint(place="rule AppLocal, §A.2", line=1802, reading="Its argument e is the value v."),
    Misprint(place="typing rule AppLocal, §B", line=2050, reading="It concludes the result type τ2."),
    Misprint(place="rule SwapIfSend, §C", line=2095, reading="It keeps the condition e1."),
    Misprint(
        place="the one-branch rules of ≤ND, §F",
        line=2268,
        reading="E2,1 is E2: they compare the branch that both sides have.",
    ),
    Misprint(
        place="Theorem 13",
        line=2304,
        reading="Exchange is between distinct variables, and Weakening's variable is fresh.",
    ),
    Misprint(place="Theorem 22, §G.5", line=2417, reading="The label is a choice label for neither direction."),
]

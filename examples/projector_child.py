"""A projector that knows nothing of pirouette-check. It stands for your own program; projector.py has the protocol."""

import json
import sys

BINDERS = {"FunLocal": 1, "FunGlobal": 2}  # of control variables, in a function's body
OFFERS = ("AllowL", "AllowR", "AllowLR")


class Undefined(Exception):
    pass


def node(form, **fields):
    return {"form": form, **fields}


def shift(E, by, depth=0):
    if E["form"] == "Var":
        return node("Var", index=E["index"] + by) if E["index"] >= depth else E
    inner = depth + BINDERS.get(E["form"], 0)
    return {name: shift(part, by, inner) if isinstance(part, dict) else part for name, part in E.items()}


def merge_offers(a, b):
    if a["l"] != b["l"]:
        raise Undefined
    arms = {}
    for side in ("left", "right"):
        if side in a or side in b:
            arms[side] = merge(a[side], b[side]) if side in a and side in b else a.get(side) or b[side]
    return node("Allow" + "".join(side[0].upper() for side in arms), l=a["l"], **arms)


def merge(a, b):
    if a["form"] in OFFERS and b["form"] in OFFERS:
        return merge_offers(a, b)
    if a["form"] != b["form"] or (a["form"] in BINDERS and a != b):
        raise Undefined
    if any(not isinstance(part, dict) and part != b[name] for name, part in a.items()):
        raise Undefined
    return {name: merge(part, b[name]) if isinstance(part, dict) else part for name, part in a.items()}


def project_message(C, l):
    if l == C["l1"] == C["l2"]:
        raise Undefined
    body = project(C["body"], l)
    if l == C["l1"] and C["form"] == "Send":
        return node("Send", e=C["e"], l=C["l2"], body=body)
    if l == C["l1"]:
        return node("Choose", d=C["d"], l=C["l2"], body=body)
    if l == C["l2"] and C["form"] == "Send":
        return node("Recv", l=C["l1"], body=body)
    if l == C["l2"]:
        return node("AllowL", l=C["l1"], left=body) if C["d"] == "L" else node("AllowR", l=C["l1"], right=body)
    return body


def project(C, l):
    here = C.get("l") == l
    match C["form"]:
        case "Var":
            return C
        case "Done":
            return node("Ret", e=C["e"]) if here else node("Unit")
        case "If":
            then, orelse = project(C["then"], l), project(C["orelse"], l)
            return node("If", e=C["e"], then=then, orelse=orelse) if here else merge(then, orelse)
        case "DefLocal" if here:
            return node("LetRet", arg=project(C["arg"], l), body=project(C["body"], l))
        case "DefLocal":
            fun = node("FunGlobal", body=shift(project(C["body"], l), 2))
            return node("AppGlobal", fun=fun, arg=project(C["arg"], l))
        case "FunLocal":
            body = project(C["body"], l)
            return node("FunLocal", body=body) if here else node("FunGlobal", body=shift(body, 1))
        case "FunGlobal":
            return node("FunGlobal", body=project(C["body"], l))
        case "AppLocal":
            fun = project(C["fun"], l)
            return node("AppLocal", fun=fun, e=C["e"]) if here else node("AppGlobal", fun=fun, arg=node("Unit"))
        case "AppGlobal":
            return node("AppGlobal", fun=project(C["fun"], l), arg=project(C["arg"], l))
    return project_message(C, l)


if __name__ == "__main__":
    for line in sys.stdin:
        request = json.loads(line)
        try:
            reply = project(request["choreography"], request["at"])
        except Undefined:
            reply = None
        print(json.dumps(reply), flush=True)

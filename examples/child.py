"""A tiny language behind JSON lines. It stands for your OCaml, Haskell or Rust program, and imports nothing of ours.

Each line of input is [method, argument, ...], and each line of output is its result.
A term is ["var", n], ["bool", b], ["not", e] or ["let", e, body]. The only type is "bool".
"""

import json
import random
import sys


def mapped(e, f, depth=0):
    """e with f(n, depth) for each free variable n."""
    match e:
        case ["var", n] if n >= depth:
            return f(n - depth, depth)
        case ["not", inner]:
            return ["not", mapped(inner, f, depth)]
        case ["let", bound, body]:
            return ["let", mapped(bound, f, depth), mapped(body, f, depth + 1)]
    return e


def free_variables(e):
    found = set()
    mapped(e, lambda n, depth: found.add(n))
    return sorted(found)


def substitute(e, table):
    """`table` has a [variable, term] for each free variable of e."""
    terms = dict(table)
    return mapped(e, lambda n, depth: mapped(terms[n], lambda m, inner: ["var", m + inner + depth]))


def is_value(e):
    return e[0] == "bool"


def steps(e):
    match e:
        case ["not", ["bool", b]]:
            return [["bool", not b]]
        case ["let", ["bool", _] as v, body]:
            return [substitute(body, [[n, ["var", n - 1] if n else v] for n in free_variables(body)])]
        case [("not" | "let") as form, first, *rest]:
            return [[form, reduct, *rest] for reduct in steps(first)]
    return []


def type_of(context, e):
    return "bool" if all(n < len(context) for n in free_variables(e)) else None


def term(rng, variables, size):
    if size > 2 and rng.random() < 0.6:
        return ["let", term(rng, variables, size // 2), term(rng, variables + 1, size // 2)]
    if size > 1:
        return ["not", term(rng, variables, size - 1)]
    if variables and rng.random() < 0.6:
        return ["var", rng.randrange(variables)]
    return ["bool", rng.random() < 0.5]


def generate(seed, context, t, size):
    return term(random.Random(seed), len(context), size)


METHODS = {f.__name__: f for f in (free_variables, substitute, is_value, steps, type_of, generate)}

if __name__ == "__main__":
    for line in sys.stdin:
        method, *arguments = json.loads(line)
        print(json.dumps(METHODS[method](*arguments)), flush=True)

"""Runs as sequence diagrams (Mermaid), and state graphs (DOT)."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from ..calculus import label as labels
from ..calculus import redex
from ..calculus.ctrl import System
from .printer import Printer, brief

# "at" lists the sender and receiver of a message, the one location of a local step, or none for a joint step.
Event = dict[str, Any]


def _event(printer: Printer, label: Any, before: Any = None, after: Any = None) -> Event:
    step: Any = redex.core(label) if isinstance(label, redex.Redex) else label
    if isinstance(step, redex.SendV | labels.Comm):
        return {"at": [step.l1, step.l2], "text": printer.lang.text(step.v)}
    if isinstance(step, redex.Sync | labels.Choice):
        return {"at": [step.l1, step.l2], "text": f"[{step.d}]"}
    if isinstance(step, labels.Iota) and isinstance(before, dict):
        return {"at": [l for l in before if before[l] is not after[l]][:1], "text": "internal step"}
    if isinstance(step, redex.Done | redex.IfE | redex.SendE | redex.AppLocalE):
        return {
            "at": redex.locations(step)[:1],
            "text": " → ".join(map(printer.lang.text, (step.e1, step.e2))),
        }
    if isinstance(step, redex.IfT | redex.IfF):
        return {"at": [step.l], "text": "then" if isinstance(step, redex.IfT) else "else"}
    return {"at": [], "text": printer.show(step)}


def events(printer: Printer, path: Any, last: Any = None, end: Any = None) -> list[Event]:
    """The steps along a path of choreographies or systems, then the step `last`, or the system `end`."""
    steps = [(p.label, p.previous.state, p.state) for p in (path.steps() if path else [])] + [(last,)]
    found = [_event(printer, *step) for step in steps if isinstance(step[0], redex.Redex | labels.Label)]
    stuck = end if isinstance(end, System) and last is None else {}
    return found + [{"at": [l], "text": printer.show(E)} for l, E in stuck.items()]


def _entities(text: str) -> str:
    """Mermaid has no quoting, only numeric entities."""
    return re.sub(r"[^\w .,+*/=()\[\]→-]", lambda found: f"#{ord(found[0])};", text)


def mermaid(locations: Sequence[str], run: Iterable[Event]) -> str:
    # Aliases, since a location may be called `end` or `loop`.
    alias = {l: f"p{i}" for i, l in enumerate(locations or ["anywhere"])}
    lines = ["sequenceDiagram", *(f"  participant {p} as {_entities(l)}" for l, p in alias.items())]
    for event in run:
        at, text = [alias[l] for l in event["at"]], _entities(event["text"])
        over = at[0] if at else ",".join(dict.fromkeys(["p0", f"p{len(alias) - 1}"]))
        lines.append(f"  {at[0]}->>{at[1]}: {text}" if len(at) == 2 else f"  Note over {over}: {text}")
    return "\n".join(lines)


def _quoted(text: str) -> str:
    escaped = brief(text, 600).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return '"' + escaped.replace("\n", "\\l") + '\\l"'


def dot(states: Sequence[tuple[str, str]], edges: Iterable[tuple[int, str, int]], title: str) -> str:
    """A graph of (text, colour) states and (source, label, target) edges."""
    lines = ["digraph states {", f"  label={_quoted(title)};", '  node [shape=box, fontname="monospace"];']
    lines += [f"  s{i} [label={_quoted(text)}, color={colour}];" for i, (text, colour) in enumerate(states)]
    lines += [f"  s{source} -> s{target} [label={_quoted(label)}];" for source, label, target in edges]
    return "\n".join([*lines, "}"])

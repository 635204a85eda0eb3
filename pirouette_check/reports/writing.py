"""Writing a report's files."""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache
from itertools import count
from pathlib import Path

import jinja2
from filelock import FileLock
from markupsafe import Markup, escape

from ..runtime.errors import InputError
from ..runtime.files import write_files
from ..runtime.signals import interrupts
from . import terminal
from .diagnosis import Diagnosis, findings
from .remarks import cautions, lead
from .report import Report
from .results import Result

PAGES = ("audit.md", "audit.html", "junit.xml")
LOCK = ".audit.lock"
PREVIOUS = ".previous"  # the ending of an earlier run's files


def _markdown(text: object) -> str:
    """Text that Markdown shows as it is, on one line."""
    escaped = re.sub(r"[\\`*_\[\]|~$#!]", r"\\\g<0>", " ".join(str(text).split()))
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _fenced(text: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}text\n{text}\n{fence}"


def _marked(text: str) -> Markup:
    return escape(text).replace("«", Markup("<mark>")).replace("»", Markup("</mark>"))


def _rules(text: str) -> str:
    """Each with its premises above a line."""
    rules = [line.split(" // ") for line in text.split("\n")]
    return "\n\n".join(f"\n{'─' * max(map(len, parts))}\n".join(parts) for parts in rules)


def _with_code(text: str) -> Markup:
    """Our own prose, in which backticks stand round code."""
    return Markup(re.sub("`([^`]*)`", r"<code>\1</code>", str(escape(text))))


def _sparkline(sizes: Mapping[int, int]) -> str:
    bins = [sum(n for size, n in sizes.items() if min((size - 1) // 3, 9) == i) for i in range(10)]
    return "".join("_▁▂▃▄▅▆▇█"[-(-8 * n // (max(bins) or 1))] for n in bins)


@cache
def _template(name: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "."),
        autoescape=not name.endswith(".md"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"md": _markdown, "fenced": _fenced, "marked": _marked, "sparkline": _sparkline}
    environment.filters |= {"cell": terminal.cell, "n": "{:,}".format, "code": _with_code, "rules": _rules}
    environment.filters |= {"lead": lead, "cautions": cautions}
    return environment.get_template(f"{name}.jinja")


def render(report: Report, name: str, folder: Path) -> str:
    """One of the PAGES, for a report in this folder."""
    saved = folder / "counterexamples"
    errata = [(id, found, [r for r in report.errata if r.id == id]) for id, found in report.corrections.items()]
    topics: dict[str, dict[str, list[Result | None]]] = {}
    for claim, row in report.matrix.items():
        topics.setdefault(report.statements[claim].topic or "Conjectures", {})[claim] = row
    return _template(name).render(
        report=report,
        replay_command=lambda result: report.specs.replay_command(result, saved),
        finding_text=lambda finding: terminal.finding_text(report, finding, saved),
        findings=findings(report),
        diagnoses=[Diagnosis(report, language) for language in report.languages],
        errata=sorted(errata, key=lambda erratum: erratum[1].kind != "substantive"),
        topics=topics,
        legend=terminal.LEGEND,
    )


def _is_complete(path: Path) -> bool:
    with suppress(OSError, ValueError, KeyError, TypeError):
        return bool(json.loads(path.read_bytes())["complete"])
    return False


@contextmanager
def _alone_in(folder: Path) -> Iterator[None]:
    """No other run renames or writes there meanwhile. A signal waits too."""
    try:
        with interrupts(sigterm=True, deferred=True), FileLock(folder / LOCK):
            yield
    except OSError as error:
        raise InputError(f"{folder}: cannot write there: {error.strerror}") from None


def _rename(folder: Path, ending: str) -> None:
    for name in ("audit.json", *PAGES):
        if (folder / name).is_file():
            (folder / name).replace(folder / f"{name}{ending}")


def set_aside(folder: Path) -> None:
    """Rename an earlier run's reports, so that none is taken for those of a run that has yet to write its own.

    An incomplete run's do not displace a complete one's, and get an ending of their own.
    """
    if not folder.is_dir():
        return
    with _alone_in(folder):
        keeps_a_better_one = _is_complete(folder / f"audit.json{PREVIOUS}") and not _is_complete(folder / "audit.json")
        _rename(folder, ".incomplete" if keeps_a_better_one else PREVIOUS)


def write(report: Report, folder: Path) -> str | None:
    """audit.json comes last, so that it is there only if all the rest is.

    Reports that are there now come from a run that went on beside this one. They get an ending, which is returned.
    """
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    with _alone_in(folder):
        ending = None
        if (folder / "audit.json").is_file():
            ending = next(f".other-{n}" for n in count(1) if not (folder / f"audit.json.other-{n}").exists())
            _rename(folder, ending)
        files = {found.file: found.file_text for row in report.rows for found in row.counterexamples}
        files |= {name: render(report, name, folder) for name in PAGES}
        try:
            write_files(folder, files | {"audit.json": report.to_json()})
        except InputError:
            for name in PAGES:  # a green page must not outlive a failed write
                with suppress(OSError):
                    (folder / name).unlink()
            raise
    return ending

"""Take one measurement, write its rows to reports/benchmark/, and draw reports/benchmark.md from all the rows."""

import argparse
import shutil

from benchmarks import audits, first_failure, interpreters, page, scale, scoring, shrinking, speed


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument(
        "what", choices=["faults", "audits", "interpreters", "first-failure", "redex", "strategies", "programs", "page"]
    )
    parser.add_argument("--seeds", type=int, nargs="+", default=[0], metavar="N", help="for `faults`; the default is 0")
    parser.add_argument("--only", default="", metavar="TEXT", help="for `faults`: those whose set or name has this")
    parser.add_argument("--baseline", metavar="PYTHON", help="for `audits`: one that has the last release installed")
    args = parser.parse_args()
    match args.what:
        case "faults":
            scoring.score(args.seeds, args.only)
        case "audits" if not args.baseline:
            parser.error("audits needs --baseline")
        case "audits":
            audits.measure(args.baseline)
        case "first-failure" | "redex" if not shutil.which("racket"):
            parser.error(f"{args.what} needs `racket`")
        case "first-failure":
            first_failure.measure()
        case "redex":
            speed.measure()
        case "interpreters":
            interpreters.measure()
        case "strategies":
            shrinking.measure()
        case "programs":
            scale.measure()
    page.draw()


if __name__ == "__main__":
    main()

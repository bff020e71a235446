"""The command line's grammar and help."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable, Sequence

from exactmoo import __version__, formats
from exactmoo.cli import check, commands
from exactmoo.cli.outcome import Outcome

_MODEL = "a model file, - for standard input, or example:NAME"
_WARM_STARTS = {"auto": "auto", "highs": "highs", "none": None}
_EPILOG = """example:
  exactmoo check example:production

exit status:
  0 done, 1 certificate rejected, 2 bad input or usage, 3 out of time,
  4 infeasible, 130 interrupted"""


def parse(arguments: Sequence[str] | None) -> Namespace:
    """The options given, with the command's function as `run`."""
    parser = ArgumentParser(
        prog="exactmoo",
        description="Which objectives of a multiobjective linear program matter?",
        epilog=_EPILOG,
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"exactmoo {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(
        name: str, run: Callable[[Namespace, Outcome], None], purpose: str, *examples: str
    ) -> ArgumentParser:
        own = subparsers.add_parser(
            name,
            help=purpose,
            description=f"{purpose[0].upper()}{purpose[1:]}.",
            epilog="\n  exactmoo ".join(["example:", *(f"{name} {e}".strip() for e in examples)]),
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        own.set_defaults(run=run)
        own.add_argument(
            "--json", action="store_true", help="print JSON, with rationals as strings"
        )
        return own

    _check(
        command(
            "check",
            check.run,
            "decide which objectives are essential",
            "example:production",
            "example:diet --certificate diet.json --verify --report diet.html",
        )
    )
    _verify(
        command(
            "verify", commands.run_verify, "check a certificate", "diet.json --model example:diet"
        )
    )
    _reduce(
        command(
            "reduce",
            commands.run_reduce,
            "find fewer objectives with the same efficient set",
            "example:paper-4 --smallest --output small.lp",
        )
    )
    _compare(
        command(
            "compare",
            commands.run_compare,
            "relate the efficient sets of two sets of objectives",
            "example:counterexample f1,f2 f1,f2,f3",
        )
    )
    _front(
        command(
            "front",
            commands.run_front,
            "compute the exact nondominated set",
            "example:production --csv front.csv",
        )
    )
    _paper(
        command(
            "paper",
            commands.run_paper,
            "replay the method of Malinowska and Torres",
            "example:counterexample",
            "--examples",
        )
    )
    _convert(
        command(
            "convert",
            commands.run_convert,
            "write a model in another format",
            "example:diet diet.mps",
        )
    )
    _examples(
        command(
            "examples",
            commands.run_examples,
            "list the bundled models, or copy one out",
            "",
            "energy",
        )
    )
    options = parser.parse_args(arguments)
    if "warm_start" in options:
        options.warm_start = _WARM_STARTS[options.warm_start]
    return options


def _check(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help=f"{_MODEL}; several give a JSON line each")
    add("--objective", action="append", metavar="NAME", help="check only this one (repeatable)")
    add("--relation", action="store_true", help="find whether solutions are lost, gained or both")
    add("--report", type=_path, metavar="OUT", help="write a report, .html or .tex")
    _weak(parser)
    _solving(parser)


def _verify(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", type=_path, metavar="CERT", help="a certificate, or - for standard input"
    )
    parser.add_argument(
        "--model", type=_path, metavar="FILE", help="confirm that it is about this model"
    )
    _reading(parser)


def _reduce(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=_path, metavar="FILE", help=_MODEL)
    add("--keep", action="append", default=[], metavar="NAME", help="never drop it (repeatable)")
    add("--smallest", action="store_true", help="prove the fewest objectives possible")
    add(
        "--output",
        "-o",
        type=_path,
        metavar="OUT",
        help="write the reduced model: .lp, .mps, .vlp or .json",
    )
    _solving(parser)


def _compare(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=_path, metavar="FILE", help=_MODEL)
    add("first", metavar="FIRST", help="objectives, separated by commas")
    add("second", nargs="?", metavar="SECOND", help="other objectives (default: all)")
    _weak(parser)
    _solving(parser)


def _front(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=_path, metavar="FILE", help=_MODEL)
    add("--solutions", action="store_true", help="list the efficient set in decision space too")
    add(
        "--csv",
        nargs="?",
        const="-",
        type=_path,
        metavar="OUT",
        help="print CSV, or write it to OUT",
    )
    add(
        "--plot",
        type=_path,
        metavar="OUT",
        help="draw the front: .png, .svg or .pdf (extra 'plot')",
    )
    _solving(parser, parallel=False)


def _paper(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", nargs="?", type=_path, metavar="FILE", help=_MODEL)
    add("--objective", metavar="NAME", help="the objective to test (default: the last)")
    add("--epsilons", action="store_true", help="use the paper's 0.001 and 0.00001")
    add("--examples", action="store_true", help="recompute every example of the paper")
    _reading(parser)


def _convert(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=_path, metavar="FILE", help=_MODEL)
    add(
        "output", nargs="?", default="-", type=_path, metavar="OUT", help="default: standard output"
    )
    add("--to", choices=formats.WRITABLE, help="the format (default: by OUT's ending, or lp)")
    _reading(parser)


def _examples(parser: ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="the model to copy out")
    parser.add_argument(
        "output", nargs="?", type=_path, metavar="OUT", help="where to, or - to print it"
    )


def _weak(parser: ArgumentParser) -> None:
    parser.add_argument("--weak", action="store_true", help="ask about weakly efficient solutions")


def _solving(parser: ArgumentParser, parallel: bool = True) -> None:
    add = parser.add_argument
    add(
        "--certificate",
        type=_file,
        metavar="OUT",
        help="write the proof as JSON, gzipped if OUT ends in .gz",
    )
    add("--verify", action="store_true", help="run the independent checker on the result")
    add(
        "--warm-start",
        choices=_WARM_STARTS,
        default="auto",
        help="when HiGHS may guess in floating point what rationals then prove: "
        "on large models (auto, the default), always (highs) or never (none)",
    )
    if parallel:
        add("--jobs", type=_count, default=1, metavar="N", help="use N worker processes")
    _reading(parser)


def _reading(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--format", choices=formats.READABLE, help="the model's format (default: recognise it)")
    add("--relax", action="store_true", help="read integer variables as continuous")
    add("--time-limit", type=_seconds, metavar="S", help="stop after S seconds")


def _file(text: str) -> str:
    if text == "-":
        raise ArgumentTypeError("standard output holds the result; name a file")
    return _path(text)


def _path(text: str) -> str:
    # An unset variable in a script must not pass for an option that was left out.
    if not text:
        raise ArgumentTypeError("the file name is empty")
    return text


def _seconds(text: str) -> float:
    try:
        if float(text) >= 0:
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"expected seconds, zero or more, not {text!r}")


def _count(text: str) -> int:
    if not (text.isdecimal() and len(text) < 5 and int(text) > 0):
        raise ArgumentTypeError(f"expected a whole number from 1 to 9999, not {text!r}")
    return int(text)

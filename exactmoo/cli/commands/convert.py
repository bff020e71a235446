"""`exactmoo convert`."""

from argparse import Namespace

from exactmoo import formats
from exactmoo.cli.files import check_targets, load
from exactmoo.cli.outcome import Outcome
from exactmoo.model.json_form import model_document


def run(options: Namespace, outcome: Outcome) -> None:
    """Write a model in another format."""
    check_targets(options.file, options.output)
    problem = load(options.file, options)
    if options.output != "-":
        formats.write(problem, options.output, options.to, reader=options.reader)
        outcome.data = {
            "output": options.output,
            "format": options.to or formats.written_format(options.output),
        }
    elif not options.json:
        outcome.text = formats.dumps(problem, options.to or "lp", reader=options.reader)
    elif options.to in (None, "json"):
        outcome.data = model_document(problem)
    else:
        outcome.data = {
            "format": options.to,
            "text": formats.dumps(problem, options.to, reader=options.reader),
        }

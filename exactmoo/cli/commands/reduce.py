"""`exactmoo reduce`."""

from argparse import Namespace
from functools import partial

from exactmoo import formats
from exactmoo.api import reduce
from exactmoo.cli.files import check_plot, check_targets, load, plot
from exactmoo.cli.outcome import Outcome
from exactmoo.cli.proving import produce, workers
from exactmoo.cli.values import refuse, units_of


def run(options: Namespace, outcome: Outcome) -> None:
    """Find fewer objectives, and write the model that has only those."""
    if options.tolerance is None and options.size is None:
        refuse(options, ["unit", "plot"], "--tolerance or --size")
    if options.output:
        formats.written_format(options.output)
    else:
        refuse(options, ["reader"], "--output")
    check_targets(options.file, options.certificate, options.output, options.plot)
    check_plot(options)
    problem = load(options.file, options)
    with workers(options.jobs) as executor:
        work = partial(
            reduce,
            problem,
            options.smallest,
            keep=options.keep,
            tolerance=options.tolerance,
            size=options.size,
            units=units_of(options, problem),
            warm_start=options.warm_start,
            executor=executor,
        )
        result = produce(work, options, outcome)
    if options.output:
        formats.write(result.reduced, options.output, reader=options.reader)
    plot(result, options)

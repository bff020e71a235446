"""`exactmoo regret`."""

from argparse import Namespace
from functools import partial

from exactmoo.approximation.regret import ranking, regret
from exactmoo.cli.files import check_plot, check_targets, load, plot
from exactmoo.cli.outcome import Outcome
from exactmoo.cli.proving import produce
from exactmoo.cli.values import names_in, units_of
from exactmoo.errors import ModelError


def run(options: Namespace, outcome: Outcome) -> None:
    """Bound the loss of keeping some objectives, or rank all by the loss of dropping each."""
    if options.plot and options.kept is not None:
        raise ModelError("--plot draws the ranking; leave out the objectives to keep")
    check_targets(options.file, options.certificate, options.plot)
    check_plot(options)
    problem = load(options.file, options)
    how = {
        "units": units_of(options, problem),
        "gap": options.gap,
        "warm_start": options.warm_start,
    }
    if options.kept is None:
        plot(produce(partial(ranking, problem, **how), options, outcome), options)
    else:
        produce(partial(regret, problem, names_in(options.kept, problem), **how), options, outcome)

"""The commands other than `check`."""

import os
from argparse import Namespace
from functools import partial
from typing import Any

from exactmoo import clock, examples, formats
from exactmoo.checker import CertificateError
from exactmoo.cli.files import as_typed, check_targets, load
from exactmoo.cli.outcome import Outcome, Status
from exactmoo.cli.proving import produce, workers
from exactmoo.errors import Interrupted, ModelError
from exactmoo.formats.common.files import write_atomic
from exactmoo.model.json_form import model_document
from exactmoo.model.numbers import quoted
from exactmoo.model.problem import Problem
from exactmoo.redundancy.compare import compare
from exactmoo.report.content.words import printable
from exactmoo.verification import examine


def run_verify(options: Namespace, outcome: Outcome) -> None:
    """Check a certificate."""
    if options.file == options.model == "-":
        raise ModelError("standard input (-) cannot hold both the certificate and the model")
    if options.model is None:
        _refuse(options, ["optimize", "dialect"], "--model")
    model = None if options.model is None else load(options.model, options)
    clock.progress("verifying the certificate")
    try:
        accepted = examine(options.file, model)
    except CertificateError:
        outcome.data["accepted"] = False
        raise
    outcome.data = {
        "accepted": True,
        "proved": list(accepted.statements),
        "rules": list(accepted.rules),
    }
    about = "the model in the certificate" if model is None else printable(options.model)
    lines = accepted.statements or ["nothing: it makes no claim"]
    outcome.text = "\n  ".join([f"accepted; about {about}, it proves:", *lines])
    if accepted.rules:
        outcome.text += f"\nrules used: {', '.join(accepted.rules)}"


def run_regret(options: Namespace, outcome: Outcome) -> None:
    """Bound the loss of keeping some objectives, or rank all by the loss of dropping each."""
    from exactmoo.approximation.regret import ranking, regret

    if options.plot and options.kept is not None:
        raise ModelError("--plot draws the ranking; leave out the objectives to keep")
    check_targets(options.file, options.certificate, options.plot)
    _check_plot(options)
    problem = load(options.file, options)
    how = {"units": _units(options, problem), "gap": options.gap, "warm_start": options.warm_start}
    if options.kept is None:
        _plot(produce(partial(ranking, problem, **how), options, outcome), options)
    else:
        produce(partial(regret, problem, _names(options.kept, problem), **how), options, outcome)


def run_reduce(options: Namespace, outcome: Outcome) -> None:
    """Find fewer objectives, and write the model that has only those."""
    from exactmoo.api import reduce

    if options.tolerance is None and options.size is None:
        _refuse(options, ["unit", "plot"], "--tolerance or --size")
    if options.output:
        formats.written_format(options.output)
    else:
        _refuse(options, ["reader"], "--output")
    check_targets(options.file, options.certificate, options.output, options.plot)
    _check_plot(options)
    problem = load(options.file, options)
    with workers(options.jobs) as executor:
        work = partial(
            reduce,
            problem,
            options.smallest,
            keep=options.keep,
            tolerance=options.tolerance,
            size=options.size,
            units=_units(options, problem),
            warm_start=options.warm_start,
            executor=executor,
        )
        result = produce(work, options, outcome)
    if options.output:
        formats.write(result.reduced, options.output, reader=options.reader)
    _plot(result, options)


def _refuse(options: Namespace, names: list[str], needed: str) -> None:
    """An option that would be ignored is a mistake that its user should hear of."""
    for name in names:
        if getattr(options, name):
            given = "--max or --min" if name == "optimize" else f"--{name}"
            raise ModelError(f"{given} needs {needed}")


def _units(options: Namespace, problem: Problem) -> dict[str, str] | None:
    """The units by name. A value without a name is for every objective that is not named."""
    if options.unit is None:
        return None
    given: dict[str, str] = {}
    for entry in options.unit:
        name, _, value = (part.strip() for part in entry.rpartition("="))
        if not name and value in problem.objective_names and not value[0].isdigit():
            raise ModelError(f"--unit: expected NAME=VALUE, such as {quoted(value + '=100')}")
        if given.setdefault(name, value) != value:
            raise ModelError(f"--unit: two values for {quoted(name) if name else 'all objectives'}")
    rest = dict.fromkeys(problem.objective_names, given.pop("")) if "" in given else {}
    return rest | given


def _check_plot(options: Namespace) -> None:
    if options.plot:
        from exactmoo.report.pictures.plot import check_plot_path

        check_plot_path(options.plot)


def _plot(result: Any, options: Namespace) -> None:
    if options.plot:
        from exactmoo.report.pictures.plot import write_plot

        clock.progress("drawing")
        with clock.unlimited():
            write_plot(result, options.plot)


def run_compare(options: Namespace, outcome: Outcome) -> None:
    """Compare two sets of objectives."""
    check_targets(options.file, options.certificate)
    problem = load(options.file, options)
    first = _names(options.first, problem)
    second = problem.objective_names if options.second is None else _names(options.second, problem)
    with workers(options.jobs) as executor:
        work = partial(compare, weak=options.weak, warm_start=options.warm_start, executor=executor)
        produce(partial(work, problem, first, second), options, outcome)


def _names(listed: str, problem: Problem) -> list[str]:
    """Split at commas, except those inside a name that the model has, such as `cost[1,2]`."""
    pieces, names = listed.split(","), []
    while pieces:
        joined = {k: ",".join(pieces[:k]).strip() for k in range(len(pieces), 0, -1)}
        length = next((k for k, name in joined.items() if name in problem.objective_names), 1)
        names.append(joined[length])
        del pieces[:length]
    return names


def run_front(options: Namespace, outcome: Outcome) -> None:
    """Compute the front, exactly or within a gap."""
    from exactmoo.api import front

    if options.gap is None:
        _refuse(options, ["unit"], "--gap")
    check_targets(options.file, options.certificate, options.csv, options.plot)
    if options.csv == "-" and options.json:
        raise ModelError("--json and --csv cannot both print; give --csv a file")
    _check_plot(options)
    problem = load(options.file, options)
    work = partial(
        front,
        problem,
        solutions=options.solutions,
        gap=options.gap,
        units=_units(options, problem),
        warm_start=options.warm_start,
    )
    result = produce(work, options, outcome)
    if options.csv:
        from exactmoo.report.render.csv import csv_of

        if options.csv == "-":
            outcome.text = csv_of(result)
        else:
            write_atomic(options.csv, csv_of(result))
    _plot(result, options)


def run_paper(options: Namespace, outcome: Outcome) -> None:
    """Replay the published method on a model, or on the paper's own examples."""
    from exactmoo import paper
    from exactmoo.report import paper as views

    if options.examples == (options.file is not None):
        raise ModelError("give either a model or --examples")
    if options.examples:
        _refuse(options, ["optimize", "dialect"], "a model")
        printed = paper.examples()
        outcome.text, outcome.data = views.examples_text(printed), views.examples_data(printed)
        return
    replay = paper.replay(load(options.file, options), options.objective, options.epsilons)
    try:
        audit = paper.audit(replay)
        if not audit.report.complete:
            outcome.fail(Status.OUT_OF_TIME, "out of time before the true answer was proved")
    except Interrupted as interrupt:
        audit = paper.Audit(replay, interrupt.result)
        outcome.fail(Status.INTERRUPTED, "interrupted before the true answer was proved")
    file = as_typed(options.file, options)
    outcome.text = views.audit_text(audit, options.all, options.exact, file)
    outcome.data = views.audit_data(audit)


def run_convert(options: Namespace, outcome: Outcome) -> None:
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


def run_examples(options: Namespace, outcome: Outcome) -> None:
    """List the bundled models, or copy one out."""
    if options.name is None:
        listed = {name: examples.description(name) for name in examples.names()}
        width = max(map(len, listed))
        outcome.data["examples"] = [{"name": n, "description": d} for n, d in listed.items()]
        outcome.text = "\n".join(f"{name:{width}}  {words}" for name, words in listed.items())
        return
    content, own_name = examples.text(options.name), examples.file_name(options.name)
    target = options.output or own_name
    if target == "-":
        outcome.text, outcome.data = content, {"name": options.name, "text": content}
        return
    if os.path.isdir(target):
        target = os.path.join(target, own_name)
    if os.path.isfile(target):
        raise ModelError(f"{target}: the file exists; remove it or name another")
    write_atomic(target, content)
    outcome.text, outcome.data = f"wrote {printable(target)}", {"output": target}

"""`exactmoo verify`."""

from argparse import Namespace

from exactmoo import clock
from exactmoo.checker import CertificateError
from exactmoo.cli.files import load
from exactmoo.cli.outcome import Outcome
from exactmoo.cli.values import refuse
from exactmoo.errors import ModelError
from exactmoo.report.content.words import printable
from exactmoo.verification import examine


def run(options: Namespace, outcome: Outcome) -> None:
    """Check a certificate."""
    if options.file == options.model == "-":
        raise ModelError("standard input (-) cannot hold both the certificate and the model")
    if options.model is None:
        refuse(options, ["optimize", "dialect"], "--model")
    model = None if options.model is None else load(options.model, options)
    clock.progress("verifying the certificate")
    try:
        accepted = examine(options.file, model)
    except CertificateError as error:
        outcome.data["accepted"] = False
        outcome.reject(error)
        return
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

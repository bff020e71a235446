"""The files that commands read and write."""

import json
import os
from argparse import Namespace

from exactmoo import clock, examples
from exactmoo.certificates.envelope import Certified
from exactmoo.errors import InfeasibleError, ModelError
from exactmoo.formats import read
from exactmoo.formats.common.files import write_atomic
from exactmoo.model.problem import Problem

EXAMPLE = "example:"


def load(path: str, options: Namespace) -> Problem:
    """The model in a file, on standard input ("-"), or bundled ("example:NAME")."""
    clock.progress(f"reading {path}")
    if path.startswith(EXAMPLE) and not os.path.exists(path):
        return examples.load(path.removeprefix(EXAMPLE))
    return read(path, options.format, options.relax)


def check_targets(source: str, *targets: str | None) -> None:
    """Refuse, before any work, outputs that cannot be written or would replace the model."""
    taken = {os.path.realpath(source): "the model"}
    for target in targets:
        if target is None or target == "-" or target.startswith("/dev/"):
            continue
        path = os.path.realpath(target)
        if os.path.isdir(path):
            raise ModelError(f"{target}: this is a folder; name a file")
        if not os.path.isdir(os.path.dirname(path)):
            raise ModelError(f"{target}: its folder does not exist")
        if path in taken:
            raise ModelError(f"{target}: writing there would replace {taken[path]}")
        taken[path] = "another output"


def save_certificate(options: Namespace, result: Certified | InfeasibleError) -> None:
    """Write the certificate, if one was asked for."""
    if path := getattr(options, "certificate", None):
        write_atomic(path, json.dumps(result.certificate, separators=(",", ":")) + "\n")

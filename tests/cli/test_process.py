"""The command as a process: signals, pipes, terminals and start-up."""

import json
import os
import pty
import signal
import subprocess
import sys
from dataclasses import replace

import pytest

from exactmoo import Constraint, Objective, Problem, Variable, examples, verify, write
from exactmoo.families import generate
from tests.support import ROOT

COMMAND = [sys.executable, "-m", "exactmoo"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}


def call(*arguments, **options):
    options = {"env": ENVIRONMENT, "capture_output": "stdout" not in options} | options
    return subprocess.run([*COMMAND, *map(str, arguments)], timeout=120, **options)


@pytest.fixture
def endless(tmp_path):
    """Nine essential objectives, and a nonessential one that only an enormous front can prove."""
    base = generate("dense", objectives=9, rows=40, variables=40)
    rows = tuple(Constraint(c.name, (*c.terms, (40, 1)), None, c.upper) for c in base.constraints)
    total = [(j, sum(dict(f.terms).get(j, 0) for f in base.objectives)) for j in range(40)]
    goals = (*base.objectives, Objective("net", (*total, (40, -1))))
    write(Problem((*base.variables, Variable("w")), rows, goals), tmp_path / "endless.json")
    return tmp_path / "endless.json"


def interrupted(arguments, cue):
    """Sends Ctrl-C once the progress line on a terminal shows the cue."""
    ours, theirs = pty.openpty()
    command = [*COMMAND, *map(str, arguments)]

    def default_signal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    options = {"env": ENVIRONMENT, "stdout": subprocess.PIPE, "preexec_fn": default_signal}
    with subprocess.Popen(command, stderr=theirs, **options) as process:
        os.close(theirs)
        shown = b""
        while cue not in shown:
            shown += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        output = process.communicate(timeout=60)[0]
    shown += os.read(ours, 65536)
    os.close(ours)
    assert b"Traceback" not in shown
    return process.returncode, output


def test_ctrl_c_delivers_the_verdicts_and_certificate_so_far(endless, tmp_path):
    arguments = ["check", endless, "--json", "--certificate", tmp_path / "proof"]
    status, output = interrupted(arguments, b"facets confirmed")
    verdicts = [entry["verdict"] for entry in json.loads(output)["objectives"]]
    assert (status, verdicts) == (130, ["essential"] * 9 + ["undecided"])
    assert len(verify(tmp_path / "proof")) == 9


def test_the_time_limit_delivers_a_report_too(endless, tmp_path):
    done = call("check", endless, "--time-limit", 2, "--jobs", 2, "--report", tmp_path / "r.html")
    assert done.returncode == 3
    assert b"undecided" in done.stdout
    assert "undecided" in (tmp_path / "r.html").read_text()


def test_the_time_limit_ends_the_wait_for_a_silent_pipe():
    reader, writer = os.pipe()
    done = call("check", "-", "--time-limit", 0.2, stdin=reader)
    os.close(reader)
    os.close(writer)
    assert done.returncode == 3


def test_a_closed_pipe_prints_no_traceback():
    reader, writer = os.pipe()
    os.close(reader)
    done = call("check", "example:diet", stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def redirected(redirection, *arguments):
    command = ["sh", "-c", f'exec "$@" {redirection}', "sh", *COMMAND, *map(str, arguments)]
    return subprocess.run(command, env=ENVIRONMENT, capture_output=True, timeout=120)


@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full", "<&- 2>&-"])
def test_a_lost_error_stream_changes_nothing_else(redirection):
    done = redirected(redirection, "reduce", "example:diet", "--jobs", 2)
    assert (done.returncode, done.stdout) == (0, call("reduce", "example:diet").stdout)
    for arguments in (["check", "absent.lp"], ["chek"]):
        done = redirected(redirection, *arguments)
        assert (done.returncode, done.stdout) == (2, b"")


def test_a_closed_output_is_an_error_only_if_there_is_a_result(tmp_path):
    done = redirected(">&-", "check", "example:diet", "--certificate", tmp_path / "proof")
    assert done.returncode == 2
    assert done.stderr.startswith(b"exactmoo: error: cannot write the result")
    assert len(verify(tmp_path / "proof")) == 3
    assert redirected(">&-", "convert", "example:diet", tmp_path / "m.lp").returncode == 0


def test_standard_input_and_any_locale(tmp_path):
    problem = examples.load("diet")
    renamed = (replace(problem.objectives[0], name="κόστος"), *problem.objectives[1:])
    write(replace(problem, objectives=renamed), tmp_path / "m.lp.gz")
    environment = ENVIRONMENT | {"PYTHONIOENCODING": "ascii"}
    done = call("check", "-", input=(tmp_path / "m.lp.gz").read_bytes(), env=environment)
    assert "κόστος" in done.stdout.decode()


def test_every_run_gives_the_same_bytes():
    arguments = ["check", "example:energy", "--relation", "--certificate", "/dev/stdout"]
    runs = [call(*arguments, env=ENVIRONMENT | {"PYTHONHASHSEED": seed}).stdout for seed in "12"]
    assert runs[0] == runs[1] != b""


@pytest.mark.parametrize("module", ["argparse", "fractions", "exactmoo.model.problem", "flint"])
def test_ctrl_c_while_a_module_loads(module):
    code = (
        "import runpy, signal, sys\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"sys.addaudithook(lambda event, about: event == 'import' and about[0] == {module!r}"
        " and signal.raise_signal(signal.SIGINT))\n"
        "runpy.run_module('exactmoo', run_name='__main__')"
    )
    command = [sys.executable, "-c", code, "check", "example:energy"]
    done = subprocess.run(command, env=ENVIRONMENT, capture_output=True, timeout=120)
    assert (done.returncode, b"Traceback" in done.stderr) == (130, False)


def test_public_modules_load_on_first_use():
    code = "import exactmoo as e; assert e.paper.glm(['x', 'y', 'x + y']) and not hasattr(e, 'nil')"
    assert subprocess.run([sys.executable, "-c", code], env=ENVIRONMENT).returncode == 0


def test_check_loads_no_heavy_library():
    code = (
        "import sys; from exactmoo.cli import main; main(['check', 'example:paper-2']); "
        "sys.exit(bool({'sympy', 'numpy', 'cdd', 'matplotlib', 'highspy', 'exactmoo.checker', "
        "'exactmoo.pareto.front'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], env=ENVIRONMENT).returncode == 0

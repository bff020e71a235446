"""Real programs write the awkward model, and we find it again or are told what the file lost.

EXACTMOO_NAMINGS sets how many random sets of names are tried beside the fixed one.
"""

import os
import shutil
import subprocess

import pytest

from tests.interop.awkward import INF, Awkward, assert_same, at_random, heard

NAMINGS = int(os.environ.get("EXACTMOO_NAMINGS", "1"))


@pytest.fixture(params=[None, *range(NAMINGS)], ids=lambda seed: f"names {seed}")
def model(request):
    return Awkward() if request.param is None else at_random(request.param)


def read_whole(path, *expected, **options):
    """The model, with the warnings `expected` and otherwise only those that confirm a name."""
    problem, notices = heard(path, **options)
    notices = [n for n in notices if "is read as one variable's name" not in n]
    assert len(notices) == len(expected), notices
    assert all(part in notice for part, notice in zip(expected, notices, strict=True)), notices
    return problem


def linear(terms, x):
    return sum(a * x[j] for j, a in terms.items())


def weight(model, sense):
    return 1 if sense == model.goals[0][0] else -1


@pytest.mark.parametrize("count", [1, 3])
@pytest.mark.parametrize("ending", ["lp", "rlp", "mps", "rew", "lp.gz"])
def test_gurobi(gurobi, tmp_path, model, ending, count):
    gp, env = gurobi
    with gp.Model("my plan", env) as m:
        x = [m.addVar(*ends, name=n) for n, ends in zip(model.names, model.bounds, strict=True)]
        for name, lower, terms, upper in model.named_rows():
            body = gp.LinExpr() + linear(terms, x)
            if -INF < lower < upper < INF:
                m.addRange(body, lower, upper, name)
            else:
                sense = "<" if lower == -INF else ">" if upper == INF else "="
                m.addLConstr(body, sense, upper if sense == "<" else lower, name)
        m.setObjective(linear(model.goals[0][1], x) + model.goals[0][2], gp.GRB.MAXIMIZE)
        for k, (sense, terms, constant) in enumerate(model.goals if count > 1 else []):
            m.setObjectiveN(
                linear(terms, x) + constant, k, weight=weight(model, sense), name=f"g-{k}"
            )
        m.write(str(path := tmp_path / f"m.{ending}"))
    names = [name.replace(" ", "_") for name in model.names] if ending.startswith("lp") else None
    assert_same(read_whole(path), model, model.goals[:count], names)


@pytest.mark.parametrize("count", [1, 3])
@pytest.mark.parametrize("sense", ["max", "min"])
@pytest.mark.parametrize("ending", ["lp", "rlp", "alp", "mps", "rew"])
def test_cplex(new_cplex, tmp_path, model, ending, sense, count):
    m = new_cplex()
    lower, upper = (
        [max(-1e20, min(end, 1e20)) for end in ends] for ends in zip(*model.bounds, strict=True)
    )
    m.variables.add(lb=[*map(float, lower)], ub=[*map(float, upper)], names=model.names)
    for name, low, terms, high in model.named_rows():
        kind = "L" if low == -INF else "G" if high == INF else "E" if low == high else "R"
        side, span = min(high, 1e20) if kind == "L" else low, high - low if kind == "R" else 0
        m.linear_constraints.add([[[*terms], [*terms.values()]]], kind, [side], [span], [name])
    goals = [(sense, *model.goals[0][1:]), *model.goals[1:count]]
    m.objective.set_sense(-1 if sense == "max" else 1)
    m.multiobj.set_num(count)
    for k, (way, terms, constant) in enumerate(goals):
        body = [[*terms], [*terms.values()]]
        m.multiobj.set_definition(k, body, constant, 1 if way == sense else -1, name=f"goal {k}")
    m.write(str(path := tmp_path / f"m.{ending}"))
    if ending.endswith("lp"):
        assert_same(read_whole(path), model, goals)
        return
    first = read_whole(path, "CPLEX's MPS holds no sense").objective_names[0]
    names = model.names if ending == "mps" else None
    assert_same(read_whole(path, dialect=f"cplex-{sense}"), model, goals, names)
    told = ["which is undone"] if sense == "max" else []
    assert_same(read_whole(path, *told, optimize={first: sense}), model, goals)


@pytest.mark.parametrize("count", [1, 3])
@pytest.mark.parametrize(
    ("ending", "flags"), [("lp", "l"), ("lp", "ls"), ("mps", ""), ("mps", "o")]
)
def test_xpress(new_xpress, tmp_path, model, ending, flags, count):
    xp, m = pytest.importorskip("xpress"), new_xpress()
    x = [m.addVariable(n, *ends) for n, ends in zip(model.names, model.bounds, strict=True)]
    for name, lower, terms, upper in model.named_rows():
        body = linear(terms, x) + 0 * x[0]
        m.addConstraint(xp.constraint(body=body, lb=lower, ub=upper, name=name))
    m.setObjective(linear(model.goals[0][1], x) + model.goals[0][2], sense=xp.maximize)
    for sense, terms, constant in model.goals[1:count]:
        m.addObjective(linear(terms, x) + constant, weight=weight(model, sense))
    m.writeProb(str(path := tmp_path / f"m.{ending}"), flags)
    told = ["a constraint without bounds"] if (ending, count) == ("mps", 1) else []
    names = None if "s" in flags else model.names
    assert_same(read_whole(path, *told), model, model.goals[:count], names)


@pytest.mark.parametrize("generic", [False, True])
@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_scip(tmp_path, model, ending, generic):
    scip = pytest.importorskip("pyscipopt")
    m = scip.Model("my plan")
    m.hideOutput()

    def finite(*ends):
        return [max(-1e20, min(end, 1e20)) for end in ends]

    x = [m.addVar(n, "C", *finite(*e)) for n, e in zip(model.names, model.bounds, strict=True)]
    for name, lower, terms, upper in model.named_rows():
        m.addCons(scip.ExprCons(scip.Expr() + linear(terms, x), *finite(lower, upper)), name)
    m.setObjective(linear(model.goals[0][1], x) + model.goals[0][2], "maximize")
    m.writeProblem(str(path := tmp_path / f"m.{ending}"), genericnames=generic, verbose=False)
    assert_same(read_whole(path), model, model.goals[:1], None if generic else model.names)


@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_highs(tmp_path, model, ending):
    highspy = pytest.importorskip("highspy")
    m = highspy.Highs()
    m.silent()
    _, costs, constant = model.goals[0]
    for j, (name, ends) in enumerate(zip(model.names, model.bounds, strict=True)):
        m.addCol(costs.get(j, 0), *ends, 0, [], [])
        m.passColName(j, name)
    for i, (name, lower, terms, upper) in enumerate(model.named_rows()):
        m.addRow(lower, upper, len(terms), [*terms], [*terms.values()])
        m.passRowName(i, name)
    m.changeObjectiveOffset(constant)
    m.changeObjectiveSense(highspy.ObjSense.kMaximize)
    m.writeModel(str(path := tmp_path / f"m.{ending}"))
    told = ["a constraint without bounds"] if ending == "mps" else []
    assert_same(read_whole(path, *told), model, model.goals[:1])


@pytest.mark.parametrize("labels", [False, True])
@pytest.mark.parametrize("flavour", ["lp", "lp_v1", "mps", "mps without sense"])
def test_pyomo(tmp_path, model, flavour, labels):
    pyo = pytest.importorskip("pyomo.environ")
    m = pyo.ConcreteModel("my plan")
    m.v = pyo.Var(model.names, bounds=dict(zip(model.names, model.bounds, strict=True)))
    m.zero = pyo.Param(initialize=0, mutable=True)
    m.rows = pyo.Constraint(model.row_names)
    x = list(m.v.values())
    for name, lower, terms, upper in model.named_rows():
        m.rows[name] = (lower, linear(terms, x) + m.zero * x[0], upper)
    m.gain = pyo.Objective(
        expr=linear(model.goals[0][1], x) + model.goals[0][2], sense=pyo.maximize
    )
    options = {"symbolic_solver_labels": labels}
    if lost := flavour == "mps without sense":
        options["skip_objective_sense"] = True
    m.write(str(path := tmp_path / "m.txt"), flavour.split()[0], io_options=options)
    given = {read_whole(path, "without its sense").objective_names[0]: "max"} if lost else None
    assert_same(read_whole(path, optimize=given), model, model.goals[:1])


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("flavour", [None, {}, {"with_objsense": True}, {"rename": True}], ids=str)
def test_pulp(tmp_path, model, flavour):
    pulp = pytest.importorskip("pulp")
    m = pulp.LpProblem("my_plan", pulp.LpMaximize)
    new_variable = getattr(m, "add_variable", None) or pulp.LpVariable
    x = [
        new_variable(name, *(None if abs(end) == INF else end for end in ends))
        for name, ends in zip(model.names, model.bounds, strict=True)
    ]
    sense, costs, constant = model.goals[0]
    m += linear(costs, x) + constant, "gain"
    for name, lower, terms, upper in model.named_rows():
        body = pulp.lpSum([linear(terms, x)])
        if lower > -INF:
            m += body >= lower, f"{name} from"
        if upper < INF:
            m += body <= upper, name
    path = tmp_path / "m.txt"
    m.writeLP(str(path)) if flavour is None else m.writeMPS(str(path), **flavour)
    names = None if flavour and "rename" in flavour else [variable.name for variable in x]
    # PuLP leaves out an objective's constant, and no trace of it.
    assert_same(read_whole(path), model, [(sense, costs, 0)], names)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("labels", [False, True])
@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_linopy(tmp_path, model, ending, labels):
    linopy, pd = pytest.importorskip("linopy"), pytest.importorskip("pandas")
    index = pd.Index(model.names, name="name")
    m = linopy.Model()
    lower, upper = (pd.Series(ends, index) for ends in zip(*model.bounds, strict=True))
    v = m.add_variables(lower, upper, name="Generator-p")

    def body(terms):
        return (v * pd.Series([terms.get(j, 0) for j in range(len(index))], index)).sum()

    for name, low, terms, high in model.named_rows():
        m.add_constraints(body(terms) <= high, name=name)
        if low > -INF:
            m.add_constraints(body(terms) >= low, name=f"{name} from")
    sense, costs, _ = model.goals[0]
    m.add_objective(body(costs), sense=sense)  # linopy takes no constant
    m.to_file(path := tmp_path / f"m.{ending}", explicit_coordinate_names=labels, progress=False)
    told = ["a constraint without bounds"] if ending == "mps" else []
    assert_same(read_whole(path, *told), model, [(sense, costs, 0)])


def run(*command):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def glpk_source(model):
    """The model in GLPK's own format, which alone holds an objective's constant."""

    def kind(lower, upper):
        if lower == -INF:
            return "f" if upper == INF else f"u {upper}"
        return (
            f"l {lower}"
            if upper == INF
            else f"s {lower}"
            if lower == upper
            else f"d {lower} {upper}"
        )

    _, costs, constant = model.goals[0]
    entries = [f"a {i} {j + 1} {a}" for i, r in enumerate(model.rows, 1) for j, a in r[1].items()]
    return [
        f"p lp max {len(model.rows)} {len(model.names)} {len(entries)}",
        *(f"i {i} {kind(lower, upper)}" for i, (lower, _, upper) in enumerate(model.rows, 1)),
        *(f"j {j} {kind(*ends)}" for j, ends in enumerate(model.bounds, 1)),
        *(f"n j {j} {name.replace(' ', '_')}" for j, name in enumerate(model.names, 1)),
        *entries,
        *(f"a 0 {j + 1} {a}" for j, a in costs.items()),
        f"a 0 0 {constant}",
        "e\n",
    ]


@pytest.mark.parametrize("option", ["--wlp", "--wmps", "--wfreemps"])
def test_glpk(tmp_path, option):
    model = Awkward()
    # In MPS nothing tells GLPK's free rows from its objectives.
    model.rows = [row for row in model.rows if option == "--wlp" or row[::2] != (-INF, INF)]
    (tmp_path / "m.glp").write_text("\n".join(glpk_source(model)))
    run("glpsol", "--glp", tmp_path / "m.glp", "--check", option, path := tmp_path / "m.txt")
    given = None
    if option != "--wlp":
        given = {read_whole(path, "GLPK's MPS holds no sense").objective_names[0]: "max"}
    assert_same(read_whole(path, optimize=given), model, model.goals[:1])


@pytest.mark.parametrize("option", ["-wlp", "-wfmps"])
def test_lp_solve(tmp_path, option):
    model = Awkward(["x", "crop_2020/21", "s[1]", "a.b", "q#1", "e1", "y'", "z"])

    def text(terms):
        return " ".join(f"{a:+} {model.names[j]}" for j, a in terms.items()) or "0 x"

    def end(value):
        return max(-1e30, min(value, 1e30))

    lines = [f"max: {text(model.goals[0][1])} + {model.goals[0][2]};"]
    lines += [f"r{i}: {end(a)} <= {text(t)} <= {end(b)};" for i, (a, t, b) in enumerate(model.rows)]
    lines += [
        f"{end(a)} <= {n} <= {end(b)};" for n, (a, b) in zip(model.names, model.bounds, strict=True)
    ]
    (source := tmp_path / "typed.lp").write_text("\n".join(lines))
    assert_same(read_whole(source), model, model.goals[:1], model.names)
    run("lp_solve", "-parse_only", source, option, path := tmp_path / "m.txt")
    assert_same(read_whole(path), model, model.goals[:1], model.names)

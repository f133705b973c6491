"""Flags, methods, warm starts, progress and problem files, through the command."""

import os
import pty
import re
import signal
import subprocess

import highspy
import pytest
from support.command import COMMAND, ROOT, forecastle, output_of, processor_limit, run_model

PROGRAMS = ROOT / "tests" / "bench" / "programs"
PRODUCTION = (ROOT / "tests" / "bench" / "production.fc").read_text()
# A market split problem: a first solution is easy, and a proof takes hours.
HARD = """
Set Rows { Index: i; Definition: { 1 .. 6 } }  Set Items { Index: j; Definition: { 1 .. 50 } }
Parameter a { IndexDomain: (i,j); InitialData: Floor(Uniform(0, 100)); }
Variable x { IndexDomain: j; Range: binary; }  Variable miss { IndexDomain: i; Range: nonnegative; }
Constraint half { IndexDomain: i;
    Definition: Sum(j, a(i,j) * x(j)) + miss(i) = Sum(j, a(i,j)) / 2; }
MathematicalProgram M { Objective: 1000 - Sum(i, miss(i)); Direction: maximize; }
"""
# With these levels, a solve has a solution however little it gets done before its time limit.
FIRST_SOLUTION = "x(1) := 1; miss(i) := Sum(j, a(i,j)) / 2 - a(i,1);"


def objectives(run):
    return [float(text) for text in re.findall(r"objective ([^ ,]+)", run.stderr)]


def highs_optimum(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    return highs.getObjectiveValue()


def test_the_flags_win_over_the_options(tmp_path):
    model = HARD + FIRST_SOLUTION + "solve M where time_limit := 1000, solver := 'highs';"
    flags = ["--time-limit", 0.1, "--solver", "CBC"]
    log = run_model(tmp_path, model, *flags, preexec_fn=processor_limit(60)).stderr
    assert re.search(r"IntegerSolution.* after a ResourceInterrupt .* by CBC", log)
    assert re.search("Optimal.* by HiGHS", run_model(tmp_path, model, "--gap", 0.9).stderr)
    for flags in (["--gap", "5"], ["--gap", "1%"], ["--time-limit", "-1"], ["--solver", "cplex"]):
        assert run_model(tmp_path, model, *flags).returncode == 2


def test_cbc_stands_in_where_highs_is_missing(tmp_path):
    model, without = HARD + "solve M;", os.environ | {"FORECASTLE_HIGHS": str(tmp_path / "none.so")}
    assert "by CBC" in run_model(tmp_path, model, "--gap", 0.9, env=without).stderr
    assert (
        "cannot load HiGHS" in run_model(tmp_path, model, "--solver", "highs", env=without).stderr
    )


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_levels_are_the_first_solution(solver, tmp_path):
    model = HARD.replace("Sum(j, a(i,j)) / 2", "Sum(j | Mod(j, 3) = 0, a(i,j))")
    model += "x(j) := Mod(j, 3) = 0; solve M;"
    run = run_model(tmp_path, model, "--solver", solver, preexec_fn=processor_limit(60))
    assert objectives(run) == [1000]


def test_progress_does_not_show_in_a_file(tmp_path):
    log = run_model(tmp_path, HARD + FIRST_SOLUTION + "solve M;", "--time-limit", 1.5).stderr
    assert "ResourceInterrupt" in log
    assert not re.search(r"M: \d+ s", log)


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best_solution(solver, tmp_path):
    """Ctrl-C is pressed once the progress line shows that the solver has found a solution."""
    (tmp_path / "model.fc").write_text(HARD + "solve M; display M.SolverStatus, M.Objective;")
    command = [COMMAND, "run", tmp_path / "model.fc", "--solver", solver]
    ours, theirs = pty.openpty()
    with (
        subprocess.Popen(
            command, stderr=theirs, stdout=subprocess.PIPE, preexec_fn=processor_limit(60)
        ) as process,
        os.fdopen(ours, "rb", buffering=0) as terminal,
    ):
        os.close(theirs)  # so that a read fails, and does not wait, once the command has ended
        shown = ""

        def wait_for(pattern):
            nonlocal shown
            while not (found := re.search(pattern, shown)):
                shown += terminal.read(4096).decode()
            return map(float, found.groups())

        (earlier,) = wait_for(r"M: \d+ s, best ([-\d.]+), bound [\d.]+, gap [\d.e+]+%")
        process.send_signal(signal.SIGINT)
        best, bound, gap = wait_for(
            r"\r\x1b\[KM: IntegerSolution, objective (.*), bound (.*), gap (.*)%, after a UserInt"
        )
        output = process.communicate()[0].decode()
    assert earlier <= best < bound
    assert gap == pytest.approx(100 * (bound - best) / abs(best), rel=0.01)
    status, objective = re.findall(r":= (.*) ;", output)
    assert (status, float(objective)) == ("'UserInterrupt'", pytest.approx(best))


@pytest.mark.parametrize("solver", ["cbc", "highs"])
@pytest.mark.parametrize("method", ["primal", "dual", "barrier"])
def test_each_method_reaches_the_known_optimum(solver, method, tmp_path):
    model = f"option method := '{method}', solver := {solver};" + PRODUCTION
    run = run_model(tmp_path, model, "--set", "size=60", "--write-problem", tmp_path / "p.mps")
    assert objectives(run) == pytest.approx([highs_optimum(tmp_path / "p.mps")], rel=1e-9)
    assert ("barrier" in run.stderr) == (method == "barrier")
    assert ("HiGHS" in run.stderr) == (solver == "highs")


@pytest.mark.parametrize(
    ("name", "size", "method"),
    [
        ("distribution", 4, "CLP's barrier"),
        ("network", 3000, "CLP's simplex"),
        ("staffing", 16, "HiGHS's barrier"),
        ("stochastic", 20, "CLP's simplex"),
    ],
)
def test_the_shape_chooses_the_method(name, size, method):
    assert method in forecastle("run", PROGRAMS / f"{name}.fc", "--set", f"size={size}").stderr


def test_the_barrier_method_does_not_hide_an_infeasible_program(tmp_path):
    run = run_model(tmp_path, PRODUCTION.replace("22 * size", "20 * size"), "--set", "size=60")
    assert "Production: Infeasible" in run.stderr


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_warm_starts_follow_a_rolling_horizon_to_the_same_optima(solver, tmp_path):
    model = (PROGRAMS / "rolling.fc").read_text().replace("<= 100", "<= 12")
    model = re.sub(r"on_hand\(p\) := .*", "", model)  # equal optima may leave unequal stocks
    flags = ["--set", "size=6", "--solver", solver]
    warm = run_model(tmp_path, model, *flags)
    cold = run_model(tmp_path, "option warm_start := 0;" + model, *flags)
    assert (warm.stderr.count("from a basis"), cold.stderr.count("from a basis")) == (11, 0)
    assert objectives(warm) == pytest.approx(objectives(cold), rel=1e-9)


def optima_in_other_solvers(path):
    cbc = subprocess.run(["cbc", path, "solve"], capture_output=True, text=True).stdout
    kind = "--freemps" if path.suffix == ".mps" else "--lp"
    subprocess.run(["glpsol", kind, path, "-o", f"{path}.txt"], capture_output=True, check=True)
    glpk = re.search(r"Objective: .* = (\S+)", path.with_name(path.name + ".txt").read_text())
    return [
        highs_optimum(path),
        float(re.search(r"Objective value: +(\S+)", cbc)[1]),
        float(glpk[1]),
    ]


AWKWARD = (
    "name rows columns rhs ranges bounds endata objsense marker st end free bound general integer "
    "binary semi sos min max subject to such that inf_x nano infinite e e1 e9x eels objective "
    f"constant range quadobj indicators fr up lo a {'long' * 70}1 {'long' * 70}2"
).split()


@pytest.mark.parametrize("file", ["p.mps", "p.lp"])
@pytest.mark.parametrize("as_rows", [False, True])
def test_awkward_names_are_read_by_three_solvers(file, as_rows, tmp_path):
    lines, terms = [], []
    for k, name in enumerate(AWKWARD):
        column, row = (f"x{k}", name) if as_rows else (name, f"r{k}")
        lines.append(f"Variable {column} {{ Range: {'{1 .. 99}' if k % 2 else '[1, 99]'}; }}")
        lines.append(f"Constraint {row} {{ Definition: 3 <= 2 * {column} <= 80; }}")
        terms.append(column)
    lines.append(f"MathematicalProgram M {{ Objective: 7 + {' + '.join(terms)}; }} solve M;")
    output_of(run_model(tmp_path, "\n".join(lines), "--write-problem", tmp_path / file))
    optimum = 7 + sum(2 if k % 2 else 1.5 for k in range(len(AWKWARD)))
    assert optima_in_other_solvers(tmp_path / file) == [optimum] * 3


@pytest.mark.parametrize("file", ["p.mps", "p.lp"])
def test_conditions_and_squares_are_written_too(file, tmp_path):
    def written(model):
        return run_model(tmp_path, model + "solve M;", "--write-problem", tmp_path / file)

    semi = """Variable x { Range: [5, 10]; Property: SemiContinuous; }
        Variable y { Range: [-2, 9]; }
        Constraint c { Definition: x + y >= 3; Property: Sos1; }
        MathematicalProgram M { Objective: x + 2 * y; }"""
    assert objectives(written(semi)) == [5]
    assert optima_in_other_solvers(tmp_path / file) == [5] * 3
    assert "cannot say what x.is_on switches" in written(semi.replace("10", "inf")).stderr
    squares = (
        "Variable x; Variable y; MathematicalProgram M { Objective: x^2 + y^2 + x * y - 3 * x; }"
    )
    assert objectives(written(squares)) == [-3]
    assert highs_optimum(tmp_path / file) == pytest.approx(-3, abs=1e-5)

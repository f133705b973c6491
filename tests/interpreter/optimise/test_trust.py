"""No status is false, whatever the Ms and the costs. FORECASTLE_PROGRAMS=10000 tries more."""

import os

import pytest
from support.command import forecastle, processor_limit
from support.small_programs import small_program

COUNT = int(os.environ.get("FORECASTLE_PROGRAMS", "160"))
SHARES = 4


def solved(model, solver):
    shown = ["--display", "M.ProgramStatus", "--display", "M.Objective"]
    done = forecastle("run", model, "--solver", solver, *shown, preexec_fn=processor_limit(60))
    if done.returncode not in (0, 1) or not done.stdout:
        return f"exit {done.returncode}: {done.stderr}", float("nan")
    status, objective = (line.split()[2].strip("'") for line in done.stdout.splitlines())
    return status, float(objective.replace("NA", "nan"))


def is_true(program, status, objective):
    # Only beyond an M of 1e8 may it say that it does not know.
    if status == "NoSolution":
        return program.big_m > 1e8
    if isinstance(program.optimum, str):
        return status.endswith(program.optimum)
    excess = (objective - program.optimum) * (-1 if "maximize" in program.text else 1)
    tolerance = 1e-6 * abs(program.optimum) + 1e-15
    if status == "IntegerSolution":
        return program.big_m > 1e8 and excess >= -tolerance
    return status == "Optimal" and abs(excess) <= tolerance


@pytest.mark.parametrize("share", range(SHARES))
@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_small_programs_with_big_ms(solver, share, tmp_path):
    wrong, unproved = [], 0
    for seed in range(share * COUNT // SHARES, (share + 1) * COUNT // SHARES):
        program = small_program(seed)
        (tmp_path / "m.fc").write_text(program.text)
        status, objective = solved(tmp_path / "m.fc", solver)
        unproved += status in ("NoSolution", "IntegerSolution")
        if not is_true(program, status, objective):
            wrong.append(f"seed {seed}: {status} at {objective}, not {program.optimum}")
    assert not wrong, "\n".join(wrong)
    assert unproved <= COUNT // SHARES // 50

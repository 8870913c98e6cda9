"""Mutate a copy of calculator/ with cosmic-ray and list the survivors. Run: make mutation"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

FOLDER = Path("build/mutation")
CONFIG = f"""
[cosmic-ray]
module-path = "exdate/calculator"
timeout = 20.0
excluded-modules = []
test-command = '{Path(sys.executable).as_posix()} -B -m pytest -x -c pytest.ini --assert=plain tests'
[cosmic-ray.distributor]
name = "local"
"""


def cosmic_ray(*arguments: str) -> str:
    command = [str(Path(sys.executable).with_name("cosmic-ray")), *arguments]
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    return subprocess.run(command, cwd=FOLDER, env=environment, check=True, stdout=subprocess.PIPE, text=True).stdout


def main() -> None:
    shutil.rmtree(FOLDER, ignore_errors=True)
    for source, copy in (("calculator", "exdate/calculator"), ("tests/calculator", "tests")):
        shutil.copytree(source, FOLDER / copy, ignore=shutil.ignore_patterns("__pycache__"))
    for name, text in (("exdate/__init__.py", ""), ("pytest.ini", "[pytest]\n"), ("mutation.toml", CONFIG)):
        (FOLDER / name).write_text(text, encoding="utf-8")
    cosmic_ray("baseline", "mutation.toml")
    cosmic_ray("init", "mutation.toml", "session.sqlite")
    cosmic_ray("exec", "mutation.toml", "session.sqlite")
    mutants = [json.loads(line) for line in cosmic_ray("dump", "session.sqlite").splitlines()]
    survivors = [
        (job["mutations"][0], result["diff"]) for job, result in mutants if result["test_outcome"] == "survived"
    ]
    for mutation, diff in sorted(survivors, key=lambda each: (each[0]["module_path"], each[0]["start_pos"])):
        changed = next(line[1:].strip() for line in diff.splitlines() if line.startswith("+") and line[1] != "+")
        print(f"{Path(mutation['module_path']).name}:{mutation['start_pos'][0]}: {changed}")
    print(f"{len(mutants)} mutants, {len(mutants) - len(survivors)} killed, {len(survivors)} survived")


if __name__ == "__main__":
    main()

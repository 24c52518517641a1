"""Sets geomkit up in .venv, if it is not yet, and runs it. Needs only Python 3.11 or later.

python run.py reproduce rocker     any geomkit command
python run.py test                 the tests; further arguments go to pytest
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LEAST_PYTHON = (3, 11)


def install(extra: str = "") -> bool:
    """Install once for each state of pyproject.toml, and say whether it worked."""
    stamp = ENVIRONMENT / f"installed-{extra or 'core'}"
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == state:
        return True
    print(f"Installing geomkit{extra and f' [{extra}]'} into .venv ...", file=sys.stderr)
    if not (ENVIRONMENT / "installed-core").exists():
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    target = f".[{extra}]" if extra else "."
    if subprocess.call([*pip, "--editable", target], cwd=ROOT, stdout=sys.stderr):
        return False
    stamp.write_text(state)
    return True


def main(arguments: list[str]) -> int:
    if sys.version_info[:2] < LEAST_PYTHON:
        sys.exit("geomkit needs Python 3.11 or later.")
    testing = arguments[:1] == ["test"]
    if not install() or (testing and not install("test")):
        sys.exit("The installation failed; pip's message above says why.")
    if (testing or "remesh" in arguments) and not install("mesh"):
        print("The mesh extra did not install here; going on without it.", file=sys.stderr)
    if testing:
        command = [str(PYTHON), "-m", "pytest", "-q", "-n", "auto", *arguments[1:]]
        return subprocess.call(command, cwd=ROOT)
    return subprocess.call([str(PYTHON), "-m", "constructions.cli", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

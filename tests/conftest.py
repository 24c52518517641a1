import json
import os
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from constructions.cli import main

CI_EXAMPLES = 25

settings.register_profile(
    "seeded",
    max_examples=CI_EXAMPLES * int(os.environ.get("GEOMKIT_EXAMPLES_FACTOR", "1")),
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def geomkit_cli(capsys, tmp_path, monkeypatch):
    """Runs the command line in this process, from an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return run

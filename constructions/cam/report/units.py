"""Units in the report's language."""

from constructions.cam.checks.findings import Words
from constructions.cam.loads import Dynamics
from constructions.cam.study import Study
from geomkit.language import pick


def length_unit(study: Study) -> str:
    return Words(study.design, study.lang).length(1).split()[-1]


def load_unit(study: Study, loads: Dynamics, kind: str) -> str:
    unit = loads.unit(kind)
    return pick(study.lang, unit.english, unit.russian)

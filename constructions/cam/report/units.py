"""Units in the report's language."""

from constructions.cam.loads import Dynamics
from constructions.cam.study import Study
from geomkit.language import pick
from geomkit.units import unit_name


def length_unit(study: Study) -> str:
    return unit_name(study.design.units, study.lang)


def load_unit(study: Study, loads: Dynamics, kind: str) -> str:
    unit = loads.unit(kind)
    return pick(study.lang, unit.english, unit.russian)

"""Involute plunger gearing, by the graphic method and by computation."""

from constructions.gear.comparison import GearStudy, study_gear
from constructions.gear.design import GearDesign, design_from_dict, load_design
from constructions.gear.outputs import save_gear

__all__ = ["GearDesign", "GearStudy", "design_from_dict", "load_design", "save_gear", "study_gear"]

"""Replaying, saving and loading change nothing in a random construction."""

import tempfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from geomkit import Construction, Pencil, StepError
from geomkit import strategies as gs
from geomkit.geometry import Point


@given(gs.constructions())
def test_a_replay_gives_the_same_steps(construction):
    assert construction.replay().steps == construction.steps


@given(gs.constructions(), st.data())
def test_a_partial_replay_gives_the_first_steps(construction, data):
    count = data.draw(st.integers(0, len(construction.steps)))
    assert construction.replay(up_to=count).steps == construction.steps[:count]


@given(gs.constructions())
def test_saving_and_loading_change_nothing(construction):
    with tempfile.TemporaryDirectory() as folder:
        first = construction.save(Path(folder, "first.json"))
        loaded = Construction.load(first)
        assert loaded.steps == construction.steps
        assert loaded.save(Path(folder, "second.json")).read_bytes() == first.read_bytes()


@given(gs.constructions(), st.sampled_from([0.25, 2, 8]))
def test_scaling_the_parameters_scales_every_point(construction, scale):
    scaled = construction.replay({k: v * scale for k, v in construction.parameters.items()})
    for step, image in zip(construction.steps, scaled.steps, strict=True):
        if isinstance(step.value, Point):
            assert tuple(image.value) == pytest.approx(tuple(step.value * scale), abs=1e-6)


@given(gs.constructions(), gs.lengths())
def test_other_numbers_and_a_pencil_give_a_result_or_name_the_step(construction, a):
    try:
        replayed = construction.replay(a=a, instrument=Pencil(seed=1))
    except StepError as error:
        assert "step" in str(error).lower()
    else:
        assert [s.command for s in replayed.steps] == [s.command for s in construction.steps]

import json
import math
import re
from html.parser import HTMLParser

import pytest

from geomkit import Construction
from geomkit.errors import InputError
from geomkit.player import player_html
from tests.player.figures import HOSTILE, hostile, rocker_position


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = [], {}
        self.feed(html.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, text):
        if self.tags:
            self.texts.setdefault(self.tags[-1], text)


def scene(board, **options):
    return json.loads(Page(player_html(board, **options)).texts["script"])


def test_users_text_stays_text():
    page = Page(player_html(hostile()))
    assert page.tags == Page(player_html(rocker_position())).tags
    assert page.texts["title"] == page.texts["h1"] == HOSTILE
    assert scene(hostile())["stages"][-1][0] == HOSTILE


def test_the_page_refers_to_nothing_outside_and_is_the_same_each_time():
    html = player_html(rocker_position())
    assert not re.search(rb"https?:|src=|@import", html)
    assert html == player_html(rocker_position())


def test_steps_carry_their_inputs_and_geometry():
    *_, crossing, _, angle = scene(rocker_position())["steps"]
    assert crossing[4] == [3, 5, 1, 4]
    assert crossing[6] == [["point", pytest.approx(250 / 13), pytest.approx(600 / 13)]]
    assert angle[5] == "ψ\t0\t = 22.62°"
    assert angle[6][0][4] == pytest.approx(math.atan2(5, 12))


def test_arithmetic_is_not_played_but_steps_keep_their_numbers():
    c = Construction()
    c.circle(c.point(0, 0), c.parameter("r", 2) * 2 + 1)
    assert [step[0] for step in scene(c)["steps"]] == [1, 2, 5]


def test_russian():
    assert '<html lang="ru">' in player_html(rocker_position(), "ru").decode()
    assert "Окружность" in scene(rocker_position(), lang="ru")["commands"]["circle"][0]


def test_nothing_to_play_is_an_error():
    with pytest.raises(InputError, match="no steps"):
        player_html(Construction())
    with pytest.raises(InputError, match="no view 'plan'"):
        player_html(rocker_position(), view="plan")

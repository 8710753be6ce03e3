"""A GIF lasts the seconds asked for."""

import base64
import io
import random

import networkx as nx
import pytest
from PIL import Image, ImageSequence

import sage_nac


def hinge():
    return sage_nac.flex(nx.path_graph(3), positions=[(0, 0), (1, 0), (1, 1)])


def delays(file):
    with Image.open(file) as gif:
        return [frame.info["duration"] for frame in ImageSequence.Iterator(gif)]


def test_a_gif_lasts_its_seconds(tmp_path):
    chance, motion = random.Random(0), hinge()
    cases = [(96, 2.8), (360, 3), (2, 0.02), (2, 0.03), (7, 0.05), (3, 1900), (5, 0.001)]
    cases += [(chance.randint(2, 40), 10 ** chance.uniform(-1.5, 1.5)) for _ in range(40)]
    for frames, seconds in cases:
        # At this size many frames in a row are equal.
        options = {"size": 10, "vertex_labels": False}
        motion.animate(frames=frames, seconds=seconds, **options).save(tmp_path / "a.gif")
        found = delays(tmp_path / "a.gif")
        assert abs(sum(found) - max(1000 * seconds, 20)) <= 5 and min(found) >= 20


def test_the_frames_share_the_time_evenly(tmp_path):
    hinge().animate(frames=24, seconds=1, size=100).save(tmp_path / "a.gif")
    assert sorted(delays(tmp_path / "a.gif")) == [40] * 20 + [50] * 4


def test_the_gif_of_a_notebook_has_fewer_frames_but_lasts_as_long():
    bundle = hinge().animate(frames=50, seconds=2.77, size=100)._repr_mimebundle_()
    found = delays(io.BytesIO(base64.b64decode(bundle["image/gif"])))
    assert (len(found), sum(found)) == (32, 2770)


def test_a_delay_that_a_gif_cannot_hold_is_refused(tmp_path):
    with pytest.raises(ValueError, match="more than 655 seconds"):
        hinge().animate(frames=2, seconds=2000, size=50).save(tmp_path / "a.gif")
    assert not list(tmp_path.iterdir())

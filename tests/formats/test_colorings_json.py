"""Colorings saved as JSON."""

import json
import pickle
from pathlib import Path

import networkx as nx
import pytest
from cases import prism

import sage_nac


def test_saved_colorings_come_back_whole(sage, tmp_path):
    labels = [
        1,
        "1",
        (1, ("a", 2.5)),
        frozenset([1, "x"]),
        sage.Set([2, 3]),
        sage.QQ(1) / 3,
        sage.Integer(10) ** 30,
    ]
    mixed = sage_nac.set_NAC_colorings_names(nx.cycle_graph(labels))
    colorings = [*mixed, prism(), sage_nac.NAC_colorings_fast(nx.cycle_graph(70))[99].conjugated()]
    sage_nac.save_colorings(colorings, tmp_path / "c.json")
    loaded = sage_nac.load_colorings(tmp_path / "c.json")
    assert loaded == colorings and [c.name() for c in loaded] == [c.name() for c in colorings]
    assert loaded[-2].svg() == prism().svg()
    with pytest.raises(TypeError, match="JSON cannot hold"):
        sage_nac.save_colorings(
            sage_nac.NAC_colorings(nx.path_graph([0, 1, object()])), tmp_path / "c.json"
        )
    assert sage_nac.load_colorings(tmp_path / "c.json") == colorings


STORED = Path(__file__).parents[1] / "stored"


def test_colorings_stored_in_format_1_open(tmp_path):
    expected = sage_nac.NACColoring(nx.cycle_graph(["a", (1, 2), 3, 4]), [("a", (1, 2)), (3, 4)])
    assert sage_nac.load_colorings(STORED / "colorings-1.json") == [expected]
    assert pickle.loads((STORED / "coloring-1.pickle").read_bytes()) == expected
    text = (STORED / "colorings-1.json").read_text()
    (tmp_path / "wide.json").write_bytes(text.encode("utf-16"))
    assert sage_nac.load_colorings(tmp_path / "wide.json")[0].name() == "beta"


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda d: d.update(version=2), "version 2"),
        (lambda d: d.update(format="x"), "not a file of colorings"),
        (lambda d: d.pop("graphs"), "'graphs' is missing"),
        (lambda d: d["colorings"][0].update(colors="rbbb"), "not a NAC-coloring"),
        (lambda d: d["colorings"][0].update(colors="rb"), "one letter"),
        (lambda d: d["graphs"][0]["edges"].append([0, -1]), "-1 is no position"),
    ],
)
def test_damaged_files_of_colorings(tmp_path, damage, message):
    document = json.loads((STORED / "colorings-1.json").read_text())
    damage(document)
    (tmp_path / "c.json").write_text(json.dumps(document))
    with pytest.raises(ValueError, match=message):
        sage_nac.load_colorings(tmp_path / "c.json")


@pytest.mark.parametrize(
    ("version", "cause"), [('"1"', None), ("2", "upgrade"), ("null", "damaged"), ('"x"', "damaged")]
)
def test_only_a_later_version_asks_for_an_upgrade(tmp_path, version, cause):
    path = tmp_path / "c.json"
    colorings = list(sage_nac.NAC_colorings_fast(nx.cycle_graph(4)))
    sage_nac.save_colorings(colorings, path)
    path.write_text(path.read_text().replace('"version": 1', f'"version": {version}'))
    if cause is None:
        assert sage_nac.load_colorings(path) == colorings
    else:
        with pytest.raises(ValueError, match=cause):
            sage_nac.load_colorings(path)


def test_a_collection_that_would_fill_the_memory_is_not_saved(tmp_path):
    colorings = sage_nac.NAC_colorings_fast(nx.cycle_graph(40))
    with pytest.raises(MemoryError):
        sage_nac.save_colorings(colorings, tmp_path / "all.json", memory_limit="10M")
    assert not list(tmp_path.iterdir())


def test_saving_stops_at_its_time_limit(tmp_path, clock):
    clock.step = 1
    with pytest.raises(sage_nac.TimeLimitExceeded):
        colorings = iter(sage_nac.NAC_colorings_fast(nx.cycle_graph(40)))
        sage_nac.save_colorings(colorings, tmp_path / "all.json", time_limit=2)


def test_many_colorings_are_one_document_and_loading_stops_at_its_time_limit(tmp_path, clock):
    path, colorings = tmp_path / "all.json", list(sage_nac.NAC_colorings_fast(nx.cycle_graph(12)))
    sage_nac.save_colorings(iter(colorings), path, time_limit=float("inf"), progress=False)
    assert path.read_text() == json.dumps(json.loads(path.read_text())) + "\n"
    assert sage_nac.load_colorings(path, time_limit=float("inf")) == colorings
    clock.step = 1
    with pytest.raises(sage_nac.TimeLimitExceeded):
        sage_nac.load_colorings(path, time_limit=2)


def test_the_formula_stops_at_its_time_limit(clock):
    clock.step = 1
    with pytest.raises(sage_nac.TimeLimitExceeded):
        sage_nac.NAC_formula(nx.complete_graph(40), time_limit=2)


def test_long_calls_show_their_progress(tmp_path, clock, capsys):
    clock.step, path, cycle = 1, tmp_path / "all.json", nx.cycle_graph(8)
    sage_nac.save_colorings(list(sage_nac.NAC_colorings_fast(cycle)), path, progress=True)
    sage_nac.load_colorings(path, progress=True)
    sage_nac.NAC_formula(cycle, progress=True)
    shown = capsys.readouterr().err
    assert all(
        words in shown for words in ("of 119 colorings", "colorings checked", "clauses so far")
    )

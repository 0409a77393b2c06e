"""One shape in one container, against closed forms."""

import math
import pickle
from decimal import Decimal
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from pytest import approx
from shapely import LineString, Point, box

import polycontain as pc

CORNERS = [(0, 0), (10, 0), (10, 4), (0, 4)]


@pytest.mark.parametrize(
    "container",
    [
        "10x4",
        CORNERS,
        CORNERS[::-1] + CORNERS[-1:],
        np.array(CORNERS),
        np.array(CORNERS, dtype=">f4"),
        [Point(corner) for corner in CORNERS],
        [(x, y, 7.5) for x, y in CORNERS],
        box(0, 0, 10, 4),
        box(0, 0, 10, 4).exterior.coords,
        box(0, 0, 10, 4).wkt,
        np.array(box(0, 0, 10, 4)),
        shapely.force_3d(box(0, 0, 10, 4), 3),
        shapely.set_srid(box(0, 0, 10, 4), 4326),
        shapely.MultiPolygon([box(20, 0, 21, 1), box(0, 0, 10, 4)]),
        shapely.GeometryCollection([Point(50, 50), shapely.MultiPolygon([box(0, 0, 10, 4)])]),
    ],
)
def test_every_form_of_a_container(container):
    best = pc.largest("2x1", container)
    assert (best.scale, best.optimal) == (approx(4), True)
    assert box(0, 0, 10, 4).covers(best.polygon) and best.polygon.area == approx(32)


def test_a_square_in_an_equilateral_triangle():
    best = pc.largest(box(0, 0, 1, 1), "regular:3")
    assert best.scale == approx(2 * math.sqrt(3) - 3, rel=1e-11)
    assert best.scale <= best.upper_bound
    assert {contact["shape"]["vertex"] for contact in best.contacts} == {0, 1, 2, 3}


@pytest.mark.parametrize(
    ("rotate", "degrees"),
    [("none", 0), (0, 0), (45, 45), ([20, 45], 20), ([(30, 50)], 30), ("30..50,10", 10), (np.array([45.0]), 45)],
)
def test_rotate(rotate, degrees):
    turn = math.radians(degrees)
    assert pc.largest("1x1", "1x1", rotate=rotate).scale == approx(1 / (math.cos(turn) + math.sin(turn)))


def test_mirror():
    left, right = [(0, 0), (4, 0), (0, 1)], [(0, 0), (-4, 0), (0, 1)]
    assert not pc.fit(left, right)
    assert pc.fit(left, right, mirror=True).mirrored


def test_curves_in_wkt() -> None:
    disc = pc.largest("1x1", "CURVEPOLYGON (CIRCULARSTRING (0 0, 2 0, 0 0))")
    assert disc.scale <= math.sqrt(2) <= disc.upper_bound and disc.scale == approx(math.sqrt(2), rel=1e-3)


def test_an_infinite_work_limit_is_none() -> None:
    assert pc.largest("1x1", "2x2", work_limit=math.inf) == pc.largest("1x1", "2x2", work_limit="none")


def test_units():
    assert pc.largest("1x1ft", "12x12in").scale == approx(1)
    best = pc.largest("1x1", "10x10", margin="50cm", units="m")
    assert (best.scale, best.unit) == (approx(9), "m")


def test_a_shape_keeps_its_holes():
    ring = box(0, 0, 6, 6) - box(1, 1, 5, 5)
    placed = pc.fit(ring, box(0, 0, 7, 7) - box(3, 3, 4, 4))
    assert placed.polygon.area == approx(20) and len(placed.holes) == 1
    assert placed.polygon.disjoint(box(3.01, 3.01, 3.99, 3.99))


def test_obstacles():
    street, lot = LineString([(-50, 0), (150, 0)]), box(0, 0, 100, 40)
    for avoid in [(street, 6), [(street, "6")], [(Point(-9, -9), 1), ([street], 6)], [([], 1), [street, 6]]]:
        assert pc.largest("1x1", lot, margin=1.5, avoid=avoid).scale == approx(32.5, rel=1e-6)
    middle = LineString([(0, 10), (100, 10)])
    for avoid in [middle, [middle], [street, middle], [street.wkt, middle.wkt], [(middle, None)]]:
        assert pc.largest("1x1", lot, margin=1, avoid=avoid).scale == approx(28, rel=1e-6)
    assert pc.largest("1x1", lot, avoid=[]).scale == approx(40)


def test_align_and_roomiest():
    lot = shapely.affinity.rotate(box(0, 0, 20, 10), 30, origin=(0, 0))
    placed = pc.fit("8x4", lot, align=True, roomiest=True)
    assert (placed.angle % 180, placed.spare) == (approx(30), approx(3, abs=0.01))


@pytest.mark.parametrize(
    ("limits", "area"),
    [
        ({}, 40),
        ({"width": (None, None), "length": Decimal("5")}, 20),
        ({"ratio": (1, 2)}, 32),
        ({"ratio": 1}, 16),
        ({"width": (None, 3)}, 30),
        ({"width": "..300cm", "units": "m"}, 30),
        ({"length": (5, 6), "width": (1, math.inf)}, 24),
        ({"width": (5, None)}, 0),
    ],
)
def test_rectangle(limits, area):
    found = pc.rectangle("10x4", rotate=[0, 90], **limits)
    assert found.area == approx(area, rel=1e-6)
    assert (found.polygon.area if found else 0) == approx(area, rel=1e-6)


def test_a_no_has_no_copy():
    refused = pc.fit("9x9", "10x10", margin=1)
    assert (refused.fits, refused.fits_without_margin, refused.polygon, bool(refused)) == (False, True, None, False)
    assert repr(refused) == "<Result fits=False>"


def test_a_result_pickles_and_draws_itself():
    best = pc.largest("2x1", box(0, 0, 9, 9) - box(1, 1, 2, 2), avoid=[Point(8, 8), box(7, 0, 8, 1)])
    again = pickle.loads(pickle.dumps(best))
    assert again == best and again != pc.largest("2x1", "9x9")
    paths = ElementTree.fromstring(again._repr_svg_()).iter("{http://www.w3.org/2000/svg}path")
    drawn = [(path.get("class"), path.get("d").count("M")) for path in paths]
    things = [thing for thing in drawn if thing[0] in ("container", "line", "solid", "copy")]
    assert things == [("container", 2), ("line", 1), ("solid", 1), ("copy", 1)]
    assert again._repr_svg_() == best._repr_svg_()


def test_every_field_has_a_type_hint():
    answers = [pc.largest("1x1", "2x2"), pc.fit("1x1", "2x2"), pc.rectangle("2x2"), pc.rectangle("2x2", area=1)]
    fields = {name for answer in answers for name in answer.to_dict()}
    assert fields == {*pc.Result.__annotations__, "polygon", "contacts"} == set(pc.Results.__annotations__)

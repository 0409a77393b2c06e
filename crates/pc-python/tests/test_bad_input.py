import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
from shapely import LineString, Point, Polygon, box

import polycontain as pc

PLOT = box(5.1000012, 46.0000034, 5.1003056, 46.0004078)


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"margin": -1}, ValueError, "'-1' for margin: expected a length such as 0.5, 30mm or 5ft, not negative"),
        ({"margin": float("nan")}, ValueError, "margin"),
        ({"margin": True}, TypeError, "margin must be a number or text"),
        ({"margin": {1: 2}}, TypeError, "margin must be"),
        ({"margin": {1, 2}}, TypeError, "margin must be"),
        ({"margin": pd.Series([[1, 5]])}, TypeError, "margin must be"),
        ({"rotate": pd.Series([0, 90])}, TypeError, "shape_rotate_field"),
        ({"rotate": {0: 90}}, TypeError, "rotate must be"),
        ({"rotate": b"90"}, TypeError, "rotate must be"),
        ({"rotate": "left"}, ValueError, "'left' for rotate"),
        ({"rotate": []}, ValueError, "rotate"),
        ({"rotate": [(1, 2, 3)]}, ValueError, "a pair"),
        ({"mirror": "no"}, TypeError, "mirror must be True or False"),
        ({"units": "cubit"}, ValueError, "expected mm, cm"),
        ({"algorithm": "best"}, ValueError, "is not one of auto"),
        ({"threads": 0}, ValueError, "threads"),
        ({"seed": 10**30}, ValueError, "seed"),
        ({"tolerance": -1}, ValueError, "not negative"),
        ({"work_limit": -1}, ValueError, "work_limit"),
        ({"coordinates": "polar"}, ValueError, "auto, planar or lonlat"),
        ({"crs": "EPSG:999999"}, ValueError, "is not known"),
        ({"marign": 1}, TypeError, "has no option 'marign'"),
        ({"marign": None}, TypeError, "has no option 'marign'"),
        ({"marign": [1, 2]}, TypeError, "has no option 'marign'"),
        ({"roomiest": True}, TypeError, "has no option 'roomiest'"),
        ({"margin_field": "setback"}, TypeError, "GeoDataFrame"),
        ({"avoid": (Point(0, 0), -2)}, ValueError, r"avoid\[0\]: expected a length"),
        ({"avoid": [([Point(0, 0), None], 1)]}, ValueError, r"avoid\[0\]: obstacle 1: the geometry is missing"),
        ({"avoid": [Point(0, 0), None]}, ValueError, "the geometry is missing"),
        ({"avoid": np.array([(2, 2), (8, 2), (5, 8)])}, TypeError, "could be points or an outline"),
        ({"avoid": ([(2, 2), (8, 2), (5, 8)], 1)}, TypeError, "could be points or an outline"),
        ({"avoid": ([gpd.GeoSeries([PLOT], crs=4326)], 1)}, TypeError, "loses their CRS"),
        ({"avoid": 3}, TypeError, "avoid"),
        ({"avoid": gpd.GeoSeries([PLOT], crs=4326)}, ValueError, "the containers declare no system"),
        ({"margin": "1ft", "avoid": (Point(0, 0), "1m")}, ValueError, "give units=U"),
    ],
)
def test_a_bad_option(options, error, words):
    for container in (box(0, 0, 9, 9), [box(0, 0, 9, 9)]):
        with pytest.raises(error, match=words):
            pc.largest("1x1", container, **options)


@pytest.mark.parametrize(
    ("container", "error", "words"),
    [
        (Polygon([(0, 0), (4, 4), (4, 0), (0, 4)]), ValueError, "container: .*edges 0 and 2 cross.*; give repair=True"),
        (Polygon(), ValueError, "empty"),
        (None, ValueError, "missing"),
        (LineString([(0, 0), (1, 1)]), ValueError, "a line is not a polygon"),
        ([(0, 0), (1, 1)], ValueError, "container"),
        ([(0, 0), (1, 0), (0, np.nan)], ValueError, "not a finite number"),
        ([(0, 0), (1e308, 0), (0, 1e308)], ValueError, "container"),
        ("parcels.geojson", ValueError, "is not WxH"),
        ("POLYGON ((0 0, 1", ValueError, "expected a second number"),
        (pd.DataFrame({"width": [4, 9, 5], "height": [3, 4, 9]}), TypeError, "is a DataFrame"),
        ({(0, 0), (4, 0), (0, 4)}, TypeError, "no order"),
        ([gpd.GeoSeries([PLOT], crs=4326)], TypeError, "loses their CRS"),
        (gpd.GeoDataFrame({"lot": [1]}), ValueError, "no active geometry"),
        ("regular:99999999999", ValueError, "from 3 to"),
        (42, TypeError, "must be a shapely geometry"),
        ({"a": 1}, TypeError, "must be a shapely geometry"),
        ((6, 9), TypeError, "not of numbers"),
        ([(0, 0), (1, 0), (1,)], TypeError, "container"),
    ],
)
def test_a_bad_pair(container, error, words):
    with pytest.raises(error, match=words):
        pc.fit("1x1", container)


def test_bad_limits():
    for limits in ({"width": (9, 4)}, {"ratio": 0.5}, {"ratio": "2m"}, {"area": -1}, {"area": "much"}):
        with pytest.raises(ValueError, match=next(iter(limits))):
            pc.rectangle("9x9", **limits)
    with pytest.raises(TypeError, match="holds for all rows"):
        pc.rectangle(["9x9", "8x8"], width=pd.Series([2, 3]))
    with pytest.raises(TypeError, match="no option 'mirror'"):
        pc.rectangle("9x9", mirror=True)


def test_arrays_that_do_not_pair():
    with pytest.raises(ValueError, match=r"do not broadcast: container \(3,\), shape \(2,\)"):
        pc.fit(["1x1"] * 2, ["2x2"] * 3)
    with pytest.raises(ValueError, match="limit of one call"):
        pc.fit(np.full((10_000, 1), box(0, 0, 1, 1)), np.full(10_000, box(0, 0, 1, 1)))
    lots = gpd.GeoSeries([box(0, 0, 4, 4), box(0, 0, 9, 9)])
    with pytest.raises(ValueError, match="different indexes"):
        pc.fit("1x1", lots, margin=pd.Series([1, 2], index=[1, 0]))
    with pytest.raises(ValueError, match="different indexes"):
        pc.fit(pd.Series(["6x6", "1x1"], index=[1, 0]), lots)
    with pytest.raises(ValueError, match="different indexes"):
        pc.fit("1x1", pd.Series(["4x4", "9x9"]), margin=pd.Series([1, 2], index=[1, 0]))
    with pytest.raises(ValueError, match="one row for each"):
        pc.fit([["1x1"], ["2x2"]], lots)
    with pytest.raises(ValueError, match="no column 'setback'"):
        pc.fit("1x1", lots.to_frame("geometry"), margin_field="setback")


def test_lonlat_with_no_crs_is_refused():
    for container in (PLOT, [PLOT], gpd.GeoSeries([None, PLOT])):
        with pytest.raises(ValueError, match='could be lon/lat or plain lengths; give crs="EPSG:4326"'):
            pc.fit("6x9", container)
    assert pc.fit("6x9", PLOT, crs=4326) and pc.fit("6x9", PLOT, coordinates="lonlat")
    assert not pc.fit("6x9", PLOT, coordinates="planar")

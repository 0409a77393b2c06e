"""The fields of rows as attributes, as arrays, and as the columns of a frame."""

from __future__ import annotations

import json
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

Column: TypeAlias = tuple[str, str, Any]
"""A field's name, its kind, and its values. Numbers, flags and points are a buffer of doubles, with NaN for null.

The others are a list, in which `polygon` is WKB and `contacts` is JSON.
"""

Point: TypeAlias = tuple[float, float]
Numbers: TypeAlias = NDArray[np.float64]
Objects: TypeAlias = NDArray[np.object_]
Flags: TypeAlias = "np.ma.MaskedArray[Any, np.dtype[np.bool_]]"

HEADLINE = ("fits", "scale", "length", "width", "area", "angle", "optimal", "reason", "unit")


class Result:
    """The answer for one pair. Its attributes are the fields that the command gives for the same question.

    What is absent is None. It pickles, and draws itself in a notebook.

    >>> import polycontain as pc
    >>> pc.largest("2x1", "8x5m")
    <Result scale=4 angle=0 optimal=True unit='m'>
    """

    fits: bool | None
    tight: bool | None
    clearance: float | None
    spare: float | None
    fits_without_margin: bool | None
    scale: float | None
    length: float | None
    width: float | None
    area: float | None
    angle: float | None
    mirrored: bool | None
    translation: Point | None
    centre: Point | None
    holes: list[list[Point]] | None
    upper_bound: float | None
    optimal: bool | None
    tolerance: float
    reason: str | None
    part: int | None
    hulled: bool
    origin: Point | None
    shape_area: float
    container_area: float
    algorithm: str
    coordinates: str
    crs: str | None
    unit: str | None
    distortion: float | None
    repaired: bool
    error: None
    message: None

    def __init__(self, fields: dict[str, Any], picture: object) -> None:
        self.__dict__ = fields
        self._wkb, self._contacts, self._picture = fields.pop("polygon"), fields.pop("contacts"), picture

    @cached_property
    def polygon(self) -> shapely.Polygon | None:
        """The copy with its holes, in the container's coordinates."""
        polygon: Any = shapely.from_wkb(self._wkb)
        return polygon  # type: ignore[no-any-return]

    @cached_property
    def contacts(self) -> list[dict[str, dict[str, int]]] | None:
        """Where the copy touches the container or an obstacle."""
        return None if self._contacts is None else list(json.loads(self._contacts))

    def to_dict(self) -> dict[str, Any]:
        """Every field, by name."""
        plain = {name: value for name, value in vars(self).items() if not name.startswith("_")}
        return plain | {"polygon": self.polygon, "contacts": self.contacts}

    def __eq__(self, other: object) -> bool:
        return self.to_dict() == other.to_dict() if isinstance(other, Result) else NotImplemented

    def __bool__(self) -> bool:
        # Otherwise `if fit(...)` would hold for every pair.
        return self.fits is True if hasattr(self, "fits") else self._wkb is not None

    def __repr__(self) -> str:
        return f"<Result {self._headline()}>"

    def _repr_svg_(self) -> str:
        return str(self._picture)

    def _headline(self) -> str:
        def spelt(value: object) -> str:
            return f"{value:.9g}" if isinstance(value, float) else repr(value)

        # An undecided fit is worth a word, unlike other fields that are absent.
        fields = vars(self)
        shown = (name for name in HEADLINE if name in fields and (name == "fits" or fields[name] is not None))
        return " ".join(f"{name}={spelt(fields[name])}" for name in shown)


class Results:
    """The answers for arrays: the attributes of `Result`, each an array of the shape that the arguments broadcast to.

    An absent number is NaN, and an absent object None. Flags and `part` are masked arrays, and a masked flag counts
    as false in an index. A point has a last axis of x and y. A bad row has a code in `error`, and a `message`.

    >>> import polycontain as pc
    >>> lots = pc.fit("6x9", ["10x10", "5x5", None])
    >>> lots
    <Results of 3 rows: 1 fit, 1 bad>
    >>> lots.fits.tolist(), lots.error.tolist()
    ([True, False, None], [None, None, 'not-a-polygon'])
    """

    fits: Flags
    tight: Flags
    clearance: Numbers
    spare: Numbers
    fits_without_margin: Flags
    scale: Numbers
    length: Numbers
    width: Numbers
    area: Numbers
    angle: Numbers
    mirrored: Flags
    translation: Numbers
    centre: Numbers
    polygon: Objects
    holes: Objects
    upper_bound: Numbers
    optimal: Flags
    tolerance: Numbers
    reason: Objects
    contacts: Objects
    part: np.ma.MaskedArray[Any, np.dtype[np.int64]]
    hulled: Flags
    origin: Numbers
    shape_area: Numbers
    container_area: Numbers
    algorithm: Objects
    coordinates: Objects
    crs: Objects
    unit: Objects
    distortion: Numbers
    repaired: Flags
    error: Objects
    message: Objects

    def __init__(self, columns: list[Column], shape: tuple[int, ...]) -> None:
        for name, kind, values in columns:
            array = to_array(name, kind, values)
            setattr(self, name, array.reshape(shape + array.shape[1:]))

    def to_dict(self) -> dict[str, NDArray[Any]]:
        """Every field, by name."""
        return dict(vars(self))

    def __bool__(self) -> bool:
        # Otherwise `if fit(...)` would hold for all arrays but empty ones.
        raise ValueError("the truth of many rows is ambiguous; use .fits.any() or .fits.all()")

    def __len__(self) -> int:
        return len(self.error)

    def __repr__(self) -> str:
        rows = "row" if self.error.shape == (1,) else "rows"
        verb = "fit" if hasattr(self, "fits") else "placed"
        placed, bad = (np.count_nonzero(array) for array in (shapely.is_geometry(self.polygon), self.error))
        return f"<Results of {'x'.join(map(str, self.error.shape))} {rows}: {placed} {verb}, {bad} bad>"


def to_array(name: str, kind: str, values: Any) -> NDArray[Any]:
    if kind == "number":
        return np.frombuffer(values)
    if kind == "point":
        return np.frombuffer(values).reshape(-1, 2)
    if kind in ("bool", "index"):
        numbers = np.frombuffer(values)
        absent = np.isnan(numbers)
        return np.ma.array(
            np.where(absent, 0, numbers).astype(bool if kind == "bool" else np.int64), mask=absent, fill_value=0
        )
    if kind == "json":
        values = [text and json.loads(text) for text in values]
    objects = np.fromiter(values, dtype=object, count=len(values))
    return shapely.from_wkb(objects) if name == "polygon" else objects


def to_frame(columns: list[Column], index: Any, crs: Any) -> GeoDataFrame:
    """Columns as the command's tables have them, with types that depend on no row, so that partitions agree."""
    import geopandas
    import pandas
    from pyproj.exceptions import CRSError

    data: dict[str, Any] = {}
    for name, kind, values in columns:
        if kind in ("text", "json"):
            data[name] = pandas.array(values, dtype="string")
        elif kind == "point":
            data[f"{name}_x"], data[f"{name}_y"] = to_array(name, kind, values).T
        elif kind == "number":
            data[name] = to_array(name, kind, values)
        elif kind in ("bool", "index"):
            masked = to_array(name, kind, values)
            nullable = pandas.arrays.BooleanArray if kind == "bool" else pandas.arrays.IntegerArray
            data[name] = nullable(np.ma.getdata(masked), np.ma.getmaskarray(masked))
        elif name == "polygon":
            try:
                copies = geopandas.array.from_shapely(to_array(name, kind, values), crs=crs)
            except CRSError as error:
                raise ValueError(f"invalid value {crs!r} for crs: {error}") from None
    return geopandas.GeoDataFrame(data | {"geometry": copies}, index=index, copy=False)

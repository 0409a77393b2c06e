"""One call: its arguments are broadcast and sent to the native module, whose answer takes their form."""

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

import numpy as np
from shapely import Geometry

from . import _native
from ._inputs import Field, Geometries, Input, item, outlines
from ._obstacles import layers
from ._options import NAMES, spell_option
from ._results import Result, Results, to_frame
from ._values import is_instance, is_labelled, is_missing, is_sequence, unmasked

MAX_ROWS = 10_000_000
"""A row takes about 2 kB until its call ends."""


INPUT_OPTIONS = frozenset({"avoid", "crs", "margin_field", "progress", "shape_crs", "shape_rotate_field"})
"""The options that the native module does not take as text."""

ONE = Geometry | str


def ask(question: str, shape: Any, container: Any, options: dict[str, Any]) -> Any:
    texts, others = sorted_options(question, options)
    if others or not isinstance(container, ONE) or not (question == "rectangle" or isinstance(shape, ONE)):
        return ask_in_general(question, shape, container, texts, others)
    # One plain pair is solved in less time than it takes to tell the other forms apart.
    shape_input = None if question == "rectangle" else Input([item("shape", shape)])
    return Result(*_native.solve_pair((question, shape_input, Input([item("container", container)]), [], texts)))


def sorted_options(question: str, options: dict[str, Any]) -> tuple[dict[str, str], dict[str, Any]]:
    """The options that are not the default: as text where they are single values, and else as they were given."""
    texts, others = {}, {}
    for name, value in options.items():
        if name not in NAMES[question]:
            raise TypeError(f"{question}() has no option {name!r}")
        if value is not None and (name in INPUT_OPTIONS or (name == "margin" and is_sequence(value))):
            others[name] = value
        elif (text := spell_option(name, value)) is not None:
            texts[name] = text
    return texts, others


def ask_in_general(question: str, shape: Any, container: Any, texts: dict[str, str], options: dict[str, Any]) -> Any:
    crs, margins = options.get("crs"), options.get("margin")
    has_bar = spell_option("progress", options.get("progress")) == "true"
    shapes = outlines("shape", shape) if question != "rectangle" else None
    containers = outlines("container", container)
    if shapes and "shape_rotate_field" in options:
        shapes.field = column("shape", shape, options["shape_rotate_field"], "rotate")
    if "margin_field" in options:
        if margins is not None:
            raise ValueError("give either an array of margins or margin_field")
        containers.field = column("container", container, options["margin_field"], "margin")
    obstacles = layers(options.get("avoid", []))
    shape_input = shapes.input(options.get("shape_crs")) if shapes else None
    if margins is None and not containers.shape and not (shapes and shapes.shape):
        return Result(*_native.solve_pair((question, shape_input, containers.input(crs), obstacles, texts)))

    of_shapes, of_margins = shapes.shape if shapes else (), () if margins is None else np.shape(margins)
    whole = broadcast({"container": containers.shape, "shape": of_shapes, "margin": of_margins})
    index = common_index(whole, [container, shape, margins])
    if margins is not None:
        containers = with_margins(containers, margins)
    pairs = (shapes or containers).positions(whole), containers.positions(whole)
    with progress_bar(math.prod(whole)) if has_bar else nullcontext() as progress:
        columns = _native.solve_pairs((question, shape_input, containers.input(crs), obstacles, texts), pairs, progress)
    if index is None:
        return Results(columns, whole)
    return to_frame(columns, index, containers.crs if crs is None else crs)


def column(name: str, frame: Any, field: Any, option: str) -> Field:
    """The column of the argument called `name` that holds `option` for each of its rows."""
    if not is_instance(frame, "geopandas", "GeoDataFrame"):
        raise TypeError(f"a field is a column of a GeoDataFrame, and the {name} is a {type(frame).__name__}")
    if field not in frame.columns:
        raise ValueError(f"the {name} has no column {field!r}; there are {', '.join(map(str, frame.columns))}")
    return str(field), cells(option, frame[field])


def with_margins(containers: Geometries, margins: Any) -> Geometries:
    """The containers broadcast against `margins`, each with its own as a field."""
    array = unmasked(margins, dtype=object)
    if array.ndim == 0:
        raise TypeError(f"margin must be a number, text or an array, not {type(margins).__name__}")
    shape = np.broadcast_shapes(containers.shape, array.shape)
    return containers.with_field(("margin", cells("margin", np.broadcast_to(array, shape).ravel())), shape)


def cells(option: str, values: Any) -> list[str | None]:
    return [None if is_missing(value) else spell_option(option, value) for value in values]


def broadcast(dimensions: dict[str, tuple[int, ...]]) -> tuple[int, ...]:
    try:
        whole = np.broadcast_shapes(*dimensions.values())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in dimensions.items() if shape)
        raise ValueError(f"the arrays do not broadcast: {listed}") from None
    if math.prod(whole) > MAX_ROWS:
        raise ValueError(f"{math.prod(whole):,} pairs are more than {MAX_ROWS:,}, which is the limit of one call")
    return whole


def common_index(whole: tuple[int, ...], arguments: list[Any]) -> Any:
    """The index of the frame to return, if there is a GeoSeries. Rows pair by position, so indexes must agree."""
    series = [argument for argument in arguments if is_labelled(argument)]
    # One that has a single row may be broadcast, whatever its label.
    indexes = [each.index for each in series if whole[-1:] == (len(each),)]
    if not all(index.equals(indexes[0]) for index in indexes):
        raise ValueError("the series have different indexes; align them, or give .values to pair them by position")
    if not any(is_instance(each, "geopandas", kind) for each in series for kind in ("GeoSeries", "GeoDataFrame")):
        return None
    if len(whole) > 1 or not indexes:
        raise ValueError(f"a GeoSeries gives one row for each of its own, not an array {whole}; give its .values")
    return indexes[0]


@contextmanager
def progress_bar(total: int, width: int = 30) -> Iterator[Callable[[int], None]]:
    shown = None

    def show(done: int) -> None:
        nonlocal shown
        if done != shown:
            bar = "#" * (width * done // total if total else width)
            print(f"\r[{bar:-<{width}}] {done:,}/{total:,} rows", end="", file=sys.stderr, flush=True)
        shown = done

    try:
        yield show
    finally:
        print(file=sys.stderr)

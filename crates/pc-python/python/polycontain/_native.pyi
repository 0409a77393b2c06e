from collections.abc import Callable
from typing import Any, TypeAlias

from ._inputs import Input
from ._obstacles import Layer
from ._results import Column

VERSION: str

Call: TypeAlias = tuple[str, Input | None, Input, list[Layer], dict[str, str]]
"""The question, the shapes, the containers, the obstacles, and the options as text."""

def solve_pair(call: Call) -> tuple[dict[str, Any], object]: ...
def solve_pairs(
    call: Call, pairs: tuple[list[int], list[int]], progress: Callable[[int], None] | None
) -> list[Column]: ...

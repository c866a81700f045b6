"""The settings that `solve`, `qap` and the CVXPY solver share."""

import math
from collections.abc import Mapping
from typing import TypedDict

from dikin import _data


class Settings(TypedDict, total=False):
    """The keyword arguments that control a solve. None gives the default of each."""

    method: str | None
    """The algorithm."""
    tol: float | None
    """The bound on the relative residuals and gap."""
    max_iter: int | None
    """The limit on the iterations."""
    time_limit: float | None
    """The limit on the elapsed time, in seconds."""
    threads: int | None
    """The limit on the threads at work; by default, or with 0, all cores."""
    max_memory: int | str | None
    """The size above which a problem is refused, in bytes or as in "4GB"."""
    verbose: bool | None
    """Whether to print the iteration log to `sys.stdout`."""


def encode(settings: Mapping[str, object]) -> dict[str, object]:
    """Return the settings as the core takes them."""
    known = Settings.__annotations__
    for name in settings:
        if name not in known:
            raise TypeError(f"unknown setting {name!r}; the settings are: {', '.join(known)}")
    return {name: _checked(name, value) for name, value in settings.items() if value is not None}


def _checked(name: str, value: object) -> object:
    match name:
        case "tol":
            return _positive(name, value)
        case "time_limit":
            return None if value == math.inf else _positive(name, value)
        case "max_iter":
            return _data.whole(name, value, least=1)
        case "threads":
            return _data.whole(name, value)
        case "verbose":
            return bool(value)
        case _:
            return str(value)


def _positive(name: str, value: object) -> float:
    number = _data.finite(name, value)
    if number <= 0:
        raise ValueError(f"{name} is {number}, but must be positive")
    return number

from collections.abc import Callable


def root(function: Callable[[float], float], lowest: float, highest: float) -> float | None:
    """Where `function` is zero between the bounds, or None if it has the same sign at both."""
    from scipy.optimize import brentq  # Here, since it would double the start-up of commands that solve nothing.

    if function(lowest) * function(highest) > 0:
        return None
    return float(brentq(function, lowest, highest, xtol=1e-14))

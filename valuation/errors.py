"""What the library raises when its input cannot be used."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import numpy as np
from pydantic import ValidationError


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the place, in words for the user."""


class Ambiguity(InputError):
    """Input with several plausible readings that give different results.

    `option` names the reading option that decides, and `choices` maps each of its values to words for the user.
    The pages ask `question` beside the choices; the command adds `advice`, which names its flags.
    """

    def __init__(self, question: str, option: str, choices: Mapping[str, str], advice: str) -> None:
        super().__init__(f"{question} {advice}")
        self.question = question
        self.option = option
        self.choices = dict(choices)


class NoValue(Exception):
    """A figure that does not exist for these inputs. The message says why, and becomes a warning."""


def explain(error: ValidationError) -> str:
    """A document's first fault as one sentence, with none of pydantic's framing."""
    fault = error.errors()[0]
    if fault["type"] == "value_error":
        return str(fault["ctx"]["error"])
    place = " ".join(str(step + 1) if isinstance(step, int) else step.replace("_", " ") for step in fault["loc"])
    return f"{place.capitalize()}: {fault['msg'][0].lower()}{fault['msg'][1:]}."


@contextmanager
def finite_figures() -> Iterator[None]:
    """Refuse inputs on which the arithmetic overflows, where numpy would carry on with infinity or NaN."""
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            yield
    except (FloatingPointError, OverflowError) as error:
        raise InputError("The figures grow too large to compute. Check the rates and the factors.") from error

from collections.abc import Sequence
from typing import Any

from django import forms

from portfolios.runs.models import LineChoices


class ChoicesForm(forms.Form):
    """Sets some parts of a line's choices. `parts` are the smaller forms that are posted with it."""

    use_required_attribute = False

    revision = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, data: Any, stored: LineChoices, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial | {"revision": stored.revision})

    @property
    def parts(self) -> Sequence[forms.Form]:
        return ()

    def is_valid(self) -> bool:
        return all([super().is_valid(), *(part.is_valid() for part in self.parts)])

    def ready_to_save(self) -> bool:
        return self.is_valid()

    def faults(self) -> list[str]:
        return [
            f"{part[name].label}: {error}" if name in part.fields else str(error)
            for part in (self, *self.parts)
            for name, errors in part.errors.items()
            for error in errors
        ]

    def chosen(self) -> dict[str, Any]:
        """What `save_choices` takes."""
        raise NotImplementedError

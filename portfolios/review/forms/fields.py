from typing import Any

from django import forms


class WordsField(forms.CharField):
    def __init__(self, label: str, rows: int = 2, required: bool = False, **options: Any) -> None:
        super().__init__(
            label=label, max_length=10_000, required=required, widget=forms.Textarea({"rows": rows}), **options
        )

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from valuation.reading.files.decoding import MOST_BYTES


class SourceForm(forms.Form):
    file = forms.FileField(
        label="Choose a file, or drop it here",
        required=False,
        help_text=f"CSV, text, xlsx, xls or ods, up to {MOST_BYTES // 2**20} MB.",
        widget=forms.FileInput(attrs={"data-most-bytes": MOST_BYTES}),
    )
    text = forms.CharField(
        label="Or paste from a spreadsheet",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 8, "wrap": "off"}),
    )

    def clean(self) -> dict[str, Any]:
        if not self.errors and bool(self.cleaned_data["file"]) == bool(self.cleaned_data["text"].strip()):
            self.add_error("file", "Choose a file or paste a table: one of the two.")
        return self.cleaned_data

    @property
    def given(self) -> UploadedFile | str:
        return self.cleaned_data["file"] or self.cleaned_data["text"]

from django import forms

from portfolios.assumptions.forms.fields import NameField


class NameForm(forms.Form):
    use_required_attribute = False

    name = NameField(help_text="Runs that are already calculated, and their reports, keep the name that it had then.")

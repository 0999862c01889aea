from django import forms

from portfolios.books.forms.guarded import GuardedForm
from portfolios.pages.forms import PercentField
from portfolios.review.forms.fields import WordsField
from portfolios.review.models import Verdict


class DecisionForm(forms.Form):
    verdict = forms.ChoiceField(choices=Verdict.choices)
    reason = WordsField("Rationale", help_text="Needed for a return. It is kept with the decision.")


class CommentForm(forms.Form):
    use_required_attribute = False

    text = WordsField("Comment", required=True)


class RulesForm(GuardedForm):
    approvals = forms.TypedChoiceField(label="Approvals needed", choices=[(1, "One"), (2, "Two")], coerce=int)
    share_tolerance = PercentField(
        label="Margin's share of the reserve", least=0, most=1, help_text="Its move, in points."
    )
    percentile_tolerance = PercentField(label="Implied percentile", least=0, most=1, help_text="Its move, in points.")
    ledger_tolerance = PercentField(label="Gap to the ledger", least=0, most=1, help_text="Of the ledger's total.")

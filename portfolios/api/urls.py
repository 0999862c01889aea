from django.urls import include, path, re_path

from portfolios.api import schema
from portfolios.api.resources import (
    account,
    assumptions,
    choices,
    data,
    decisions,
    lines,
    members,
    methods,
    portfolios,
    reports,
    runs,
    submissions,
    trail,
    valuations,
)
from portfolios.api.tokens import views as tokens
from portfolios.api.views import Unknown

_V1 = [
    path("", account.Account.as_view()),
    path("schema/", schema.schema, name="schema"),
    path("docs/", schema.reference, name="reference"),
    path("portfolios/", portfolios.Portfolios.as_view()),
    path("portfolios/<int:pk>/", portfolios.OnePortfolio.as_view(), name="portfolio"),
    path("portfolios/<int:pk>/rules/", portfolios.Rules.as_view()),
    path("portfolios/<int:pk>/members/", members.Members.as_view()),
    path("portfolios/<int:pk>/members/<int:user_pk>/", members.OneMember.as_view()),
    path("portfolios/<int:pk>/lines/", lines.Lines.as_view()),
    path("portfolios/<int:pk>/valuations/", valuations.Valuations.as_view()),
    path("lines/<int:pk>/", lines.OneLine.as_view(), name="line"),
    path("lines/<int:pk>/data/", data.Versions.as_view()),
    path("lines/<int:pk>/triangles/", data.Triangles.as_view()),
    path("lines/<int:pk>/cash-flows/", data.CashFlows.as_view()),
    path("lines/<int:pk>/reserves/", data.Reserves.as_view()),
    path("data/<int:pk>/", data.OneVersion.as_view(), name="version"),
    path("data/<int:pk>/file/", data.OriginalFile.as_view()),
    *assumptions.urlpatterns,
    path("valuations/<int:pk>/", valuations.OneValuation.as_view(), name="valuation"),
    path("valuations/<int:pk>/correlations/", valuations.Correlation.as_view()),
    path("valuations/<int:pk>/lines/<int:line>/", choices.OfLine.as_view()),
    path("valuations/<int:pk>/methods/", methods.Methods.as_view()),
    path("valuations/<int:pk>/methods/<slug:key>/", methods.OneMethod.as_view()),
    path("valuations/<int:pk>/runs/", runs.Calculation.as_view()),
    path("runs/", runs.Runs.as_view()),
    path("runs/<int:pk>/", runs.OneRun.as_view(), name="run"),
    path("runs/<int:pk>/cancel/", runs.Cancellation.as_view()),
    path("runs/<int:pk>/input/", runs.Input.as_view()),
    path("runs/<int:pk>/result/", runs.Outcome.as_view()),
    path("runs/<int:pk>/reports/<slug:kind>/", reports.Draft.as_view()),
    path("runs/<int:pk>/checks/", submissions.Preview.as_view()),
    path("runs/<int:pk>/submissions/", submissions.Submitting.as_view()),
    path("submissions/", submissions.Submissions.as_view()),
    path("submissions/<int:pk>/", submissions.OneSubmission.as_view(), name="submission"),
    path("submissions/<int:pk>/decisions/", decisions.Decisions.as_view()),
    path("submissions/<int:pk>/comments/", decisions.Comments.as_view()),
    path("submissions/<int:pk>/reports/<slug:kind>/", reports.Report.as_view()),
    path("submissions/<int:pk>/next-period/", submissions.NextValuation.as_view()),
    path("trail/", trail.Trail.as_view()),
    re_path("", Unknown.as_view()),
]

app_name = "api"
urlpatterns = [
    path("tokens/", tokens.tokens, name="tokens"),
    path("tokens/<int:pk>/revoke/", tokens.revoke, name="revoke_token"),
    path("api/v1/", include(_V1)),
]

from django.urls import path

from portfolios.review.views import changes, lists, next_period, reviewing, submitting

app_name = "review"
urlpatterns = [
    path("portfolios/<int:pk>/sign-off/", lists.history, name="history"),
    path("runs/<int:pk>/submit/", submitting.new, name="submit"),
    path("submissions/<int:pk>/", reviewing.show, name="submission"),
    path("runs/<int:pk>/change/", changes.of_run, {"view": "change"}, name="change"),
    path("runs/<int:pk>/expected/", changes.of_run, {"view": "expected"}, name="expected"),
    path("submissions/<int:pk>/change/", changes.of_submission, {"view": "change"}, name="submission_change"),
    path("submissions/<int:pk>/expected/", changes.of_submission, {"view": "expected"}, name="submission_expected"),
    path("submissions/<int:pk>.json", reviewing.document, name="document"),
    path("submissions/<int:pk>/decide/", reviewing.decide, name="decide"),
    path("submissions/<int:pk>/comment/", reviewing.comment, name="comment"),
    path("submissions/<int:pk>/next/", next_period.next_period, name="next_period"),
]

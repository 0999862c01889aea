from django.urls import path

from portfolios.review.views import lists, reviewing, submitting

app_name = "review"
urlpatterns = [
    path("portfolios/<int:pk>/sign-off/", lists.history, name="history"),
    path("runs/<int:pk>/submit/", submitting.new, name="submit"),
    path("submissions/<int:pk>/", reviewing.show, name="submission"),
    path("submissions/<int:pk>.json", reviewing.document, name="document"),
    path("submissions/<int:pk>/decide/", reviewing.decide, name="decide"),
    path("submissions/<int:pk>/comment/", reviewing.comment, name="comment"),
    path("submissions/<int:pk>/next/", submitting.next_period, name="next_period"),
]

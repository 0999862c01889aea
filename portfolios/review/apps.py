from django.apps import AppConfig

from portfolios.audit.guards import Guard


class ReviewConfig(AppConfig):
    name = "portfolios.review"
    guards = [
        Guard("review_submission", "A submission"),
        Guard("review_decision", "A decision"),
        Guard("review_comment", "A comment"),
    ]

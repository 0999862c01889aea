from django.apps import AppConfig

from portfolios.audit.guards import Guard


class ReportsConfig(AppConfig):
    name = "portfolios.reports"
    guards = [Guard("reports_report", "A signed report")]

from django.apps import AppConfig

from portfolios.audit.guards import Guard


class RunsConfig(AppConfig):
    name = "portfolios.runs"
    guards = [
        Guard("runs_run", "A run that has ended", "OLD.state IN ('finished', 'failed', 'cancelled')"),
        Guard("runs_run_editors", "An editor of a run"),
    ]

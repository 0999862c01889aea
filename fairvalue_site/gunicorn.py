"""Gunicorn's settings: `gunicorn --config python:fairvalue_site.gunicorn`."""

from fairvalue_site import environment, logs

wsgi_app = "fairvalue_site.wsgi:application"
workers = environment.number("WEB_PROCESSES", 2, whole=True)
# With threads, the time-out is for a process that hangs, and not for a slow upload or a long report.
threads = 4
timeout = 120
preload_app = True
control_socket_disable = True
logconfig_dict = logs.CONFIGURATION

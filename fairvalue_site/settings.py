"""docs/settings.md lists what is read from the environment."""

from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

from csp.constants import NONE, SELF, UNSAFE_INLINE

from fairvalue_site import environment, folders, logs, secret_files

PRODUCTION = environment.in_production()
DATA_DIR = folders.data_folder()
SITE_URL = environment.text("SITE_URL", "http://127.0.0.1:8000").rstrip("/")

if PRODUCTION:
    environment.require_production_settings()
    SECRET_KEY = environment.text("SECRET_KEY")
    _site = urlsplit(SITE_URL)
    ALLOWED_HOSTS = [f"[{_site.hostname}]" if "[" in _site.netloc else _site.hostname]
    ALLOWED_HOSTS += environment.text("ALLOWED_HOSTS").replace(",", " ").split()
    CSRF_TRUSTED_ORIGINS = [SITE_URL]
    # TLS ends at a proxy, which must set this header itself.
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _site.scheme == "https"
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    DATABASES = {"default": environment.postgresql(environment.text("DATABASE_URL"))}
else:
    SECRET_KEY = secret_files.secret_key(DATA_DIR)
    ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]"]
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": DATA_DIR / "fairvalue.sqlite3",
            "OPTIONS": {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": "PRAGMA journal_mode=WAL"},
        }
    }

DEBUG = False
ROOT_URLCONF = "fairvalue_site.urls"

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    "axes",
    "drf_spectacular_sidecar",
    "portfolios.pages",
    "portfolios.receipts",
    "portfolios.audit",
    "portfolios.accounts",
    "portfolios.uploads",
    "portfolios.assumptions",
    "portfolios.books",
    "portfolios.imports",
    "portfolios.tracing",
    "portfolios.runs",
    "portfolios.review",
    "portfolios.reports",
    "portfolios.api",
    "fairvalue_site",
]

MIDDLEWARE = [
    "fairvalue_site.health.probes",
    "fairvalue_site.logs.requests",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "portfolios.accounts.middleware.SignInRequired",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "portfolios.receipts.middleware.AnswerRepeats",
    "portfolios.pages.addresses.nearest_page",
    "portfolios.pages.downloads.table_downloads",
    "axes.middleware.AxesMiddleware",
]

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
LOGIN_URL = "accounts:sign_in"
LOGIN_REDIRECT_URL = "home"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
]

OIDC_ISSUER = environment.issuer()
OIDC_CLIENT_ID = environment.text("OIDC_CLIENT_ID")
OIDC_CLIENT_SECRET = environment.text("OIDC_CLIENT_SECRET")
OIDC_NAME = environment.text("OIDC_NAME", "your company account")
OIDC_CREATES_USERS = environment.switch("OIDC_CREATES_USERS", True)
PASSWORD_SIGN_IN = environment.switch("PASSWORD_SIGN_IN", True)

AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_CALLABLE = "portfolios.accounts.views.signing_in.locked_out"
AXES_DISABLE_ACCESS_LOG = True
# By name alone, against django-axes' advice: on loopback or behind a proxy, everyone has the same address.
AXES_LOCKOUT_PARAMETERS = ["username"]
SILENCED_SYSTEM_CHECKS = ["axes.W006"]

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [folders.ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "portfolios.accounts.single_sign_on.offers.ways_in",
                "portfolios.review.notices.unread",
            ],
            "builtins": [
                "django.templatetags.static",
                "portfolios.pages.templatetags.pages",
                "portfolios.receipts.tokens",
            ],
        },
    }
]
FORM_RENDERER = "portfolios.pages.forms.Renderer"

STATIC_URL = "static/"
STATICFILES_DIRS = [folders.ASSETS / "static", ("plotly", folders.plotly_folder())]
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {"BACKEND": "fairvalue_site.static_files.Storage"},
}
WHITENOISE_USE_FINDERS = True
# Our own files are small, and browsers ask each time whether they have changed, so an upgrade never meets a stale one.
WHITENOISE_MAX_AGE = 0
WHITENOISE_IMMUTABLE_FILE_TEST = r"^/static/plotly/"

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        # Plotly styles its charts inline and draws its pictures for download as data and blob addresses.
        "style-src": [SELF, UNSAFE_INLINE],
        "img-src": [SELF, "data:", "blob:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}
# The selections of the largest triangle have about twenty fields for each of 600 periods.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 1024 * 1024

EMAIL_HOST = environment.text("EMAIL_HOST")
EMAIL_PORT = environment.number("EMAIL_PORT", 587, whole=True)
EMAIL_HOST_USER = environment.text("EMAIL_USER")
EMAIL_HOST_PASSWORD = environment.text("EMAIL_PASSWORD")
EMAIL_USE_TLS = environment.switch("EMAIL_TLS", True)
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = environment.text("EMAIL_FROM", "fairvalue@localhost")

API_REQUESTS_A_MINUTE = 1200
REST_FRAMEWORK = {"DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema"}
SPECTACULAR_SETTINGS = {"OAS_VERSION": "3.1.0", "SCHEMA_PATH_PREFIX": "/api/v1", "POSTPROCESSING_HOOKS": []}

LANGUAGE_CODE = "en-gb"
USE_I18N = False
TIME_ZONE = "UTC"
FORMAT_MODULE_PATH = "fairvalue_site.formats"

RUN_LEASE = environment.number("RUN_LEASE_SECONDS", 40)
RUN_TIME_LIMIT = environment.number("RUN_TIME_LIMIT_SECONDS", 900)

CELERY_TASK_DEFAULT_QUEUE = "small"
CELERY_TASK_QUEUES: dict[str, dict] = {"small": {}, "large": {"exchange": "large", "routing_key": "large"}}
CELERY_TASK_IGNORE_RESULT = True
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any]
if PRODUCTION:
    CELERY_BROKER_URL = environment.text("REDIS_URL")
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        # Redis delivers again what is unacknowledged by then, so it outlasts any task and any wait before a retry.
        "visibility_timeout": RUN_TIME_LIMIT + RUN_LEASE + 600,
        # A sender gives up at once, and leaves its message to the sweep.
        "max_retries": 0,
        "socket_connect_timeout": 1,
        "socket_timeout": 1.5,
        "socket_keepalive": True,
    }
    CELERY_BROKER_CONNECTION_MAX_RETRIES = None
    CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
    # Together, these keep a busy worker from holding a message that an idle one could take.
    CELERY_TASK_ACKS_LATE = True
    CELERY_WORKER_PREFETCH_MULTIPLIER = 1
    # The lease decides what is tried again, and counts the tries. Work in hand needs no broker.
    CELERY_TASK_REJECT_ON_WORKER_LOST = False
    CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
    # For work that hangs and so never sees its own limit. Both come before its lease lapses.
    CELERY_TASK_SOFT_TIME_LIMIT = RUN_TIME_LIMIT + RUN_LEASE / 8
    CELERY_TASK_TIME_LIMIT = RUN_TIME_LIMIT + RUN_LEASE / 2
else:
    CELERY_BROKER_URL = "memory://localhost/"  # Kombu warns if there is no host name, though it uses none
    # Kombu's default interval would add most of a second to every run.
    CELERY_BROKER_TRANSPORT_OPTIONS = {"polling_interval": 0.05}
    # With a limit, the embedded worker would wait two seconds for its acknowledgements after every few tasks.
    CELERY_WORKER_PREFETCH_MULTIPLIER = 0

LOGGING: dict[str, Any] = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    # Waitress warns whenever a request has to wait for a thread, as in any burst of static files.
    "loggers": {"waitress.queue": {"level": "ERROR"}},
}
if PRODUCTION:
    LOGGING, LOGGING_CONFIG = logs.CONFIGURATION, "fairvalue_site.logs.configure"

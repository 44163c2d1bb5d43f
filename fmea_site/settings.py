"""Django's settings. Importing them writes nothing; docs/running.md lists the variables that they read."""

from datetime import timedelta
from importlib.util import find_spec
from pathlib import Path

from csp.constants import NONCE, NONE, SELF
from django.utils.functional import lazy

from fmea_site import access_settings, environment
from fmea_site.api_settings import REST_FRAMEWORK, SPECTACULAR_SETTINGS  # noqa: F401
from fmea_site.data_folder import stored_secret_key
from fmea_site.paths import STATIC_DIR, TEMPLATES_DIR

DATA_DIR = environment.data_dir()
DATABASES = {"default": environment.database()}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DEBUG = environment.flag("FMEA_DEBUG")
SECRET_KEY = environment.secret_key() or lazy(stored_secret_key, str)(DATA_DIR)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *environment.allowed_hosts()]

INSTALLED_APPS = [
    "worksheets",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.humanize",
    "django.forms",
    "axes",
    "csp",
    "rest_framework",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "fmea_site.logs.identify_requests",
    "fmea_site.redirects.keep_method",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "fmea_site.turns.take_turns",
    "csp.middleware.CSPMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "fmea_site.urls"
WSGI_APPLICATION = "fmea_site.wsgi.application"

# Pages
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [TEMPLATES_DIR],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"
LANGUAGE_CODE = "en-gb"
TIME_ZONE = "UTC"
USE_TZ = True


def _package_folder(name: str) -> Path:
    """Finds a package without the cost of importing it."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"No module named {name!r}", name=name)
    return Path(spec.origin).parent


# Static files are served from where they lie, with no collectstatic step.
STATIC_URL = "/static/"
STATICFILES_DIRS = [STATIC_DIR, ("plotly", _package_folder("plotly") / "package_data")]
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0  # Their names carry no hash, so browsers must revalidate to see an upgrade.

# Accounts
AUTH_USER_MODEL = "worksheets.User"
AUTHENTICATION_BACKENDS = ["fmea_site.authentication.ThrottledBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "projects"
LOGOUT_REDIRECT_URL = "sign-in"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]  # The pair, since a whole plant may share one address.
AXES_LOCKOUT_TEMPLATE = "access/locked_out.html"
AXES_USERNAME_FORM_FIELD = "username"
AXES_RESET_ON_SUCCESS = True
AXES_DISABLE_ACCESS_LOG = True
RATE_LIMIT = environment.whole_number("FMEA_RATE_LIMIT", default=6000, maximum=10**9)
KEEP_DELETED_DAYS = access_settings.keep_deleted_days()
PUBLIC_URL = access_settings.public_url()
globals().update(access_settings.mail())

# Jobs
REDIS_URL = environment.redis_url()
WORKERS = environment.whole_number("FMEA_WORKERS", default=0 if REDIS_URL else 2, maximum=64)

# Limits of one request
DATA_UPLOAD_MAX_MEMORY_SIZE = 64 * 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "script-src": [SELF],
        "style-src": [SELF, NONCE],
        "img-src": [SELF, "data:", "blob:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    },
}

# HTTPS ends at a reverse proxy, which by default is on this machine.
HTTPS = environment.flag("FMEA_HTTPS")
TRUSTED_PROXY = environment.trusted_proxy() or ("127.0.0.1" if HTTPS else "")
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = HTTPS
SECURE_REDIRECT_EXEMPT = [r"^healthz$", r"^readyz$"]
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if HTTPS else 0
# HSTS for subdomains and preloading bind other sites too, so they are for the domain's owner to set at the proxy.
SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": "fmea_site.logs.Formatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},  # A refused request is the caller's to read.
        "fmea.requests": {"level": "INFO" if environment.flag("FMEA_LOG_REQUESTS") else "WARNING"},
        "waitress.queue": {"level": "ERROR"},  # It warns whenever a browser fetches a page's files at once.
    },
}

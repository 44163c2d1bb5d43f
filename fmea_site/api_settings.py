"""Settings of the REST framework and of the OpenAPI document."""

from analysis import __version__

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "worksheets.api.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["worksheets.api.throttling.TokenRate"],
    "DEFAULT_PARSER_CLASSES": ["worksheets.api.parsing.JsonParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "worksheets.api.parsing.FirstRenderer",
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_FILTER_BACKENDS": ["worksheets.api.filters.StrictFilters"],
    "DEFAULT_PAGINATION_CLASS": "worksheets.api.paging.Pages",
    "DEFAULT_SCHEMA_CLASS": "worksheets.api.schema.Schema",
    "EXCEPTION_HANDLER": "worksheets.api.errors.error_response",
    "URL_FORMAT_OVERRIDE": None,
    "UNICODE_JSON": False,  # An error may quote a lone surrogate, which only an escape can carry.
}

SPECTACULAR_SETTINGS = {
    "TITLE": "FMEA Workbench",
    "DESCRIPTION": "Send `Authorization: Bearer TOKEN`. Tokens are made on the account page or by `fmea adduser`.",
    "VERSION": __version__,
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,  # Otherwise an uploaded file is described as its address.
    "SERVE_INCLUDE_SCHEMA": False,
    "AUTHENTICATION_WHITELIST": ["worksheets.api.authentication.BearerAuthentication"],
    "POSTPROCESSING_HOOKS": ["worksheets.api.schema_components.complete"],
}

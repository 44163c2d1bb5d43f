"""How much the reader takes."""

MAX_FILE_BYTES = 60 * 2**20  # With its form fields, an upload stays within the 64 MB of a request.
MAX_UNPACKED_BYTES = 400 * 2**20
MAX_ROWS = 250_000
MAX_COLUMNS = 500
MAX_CELLS = 10_000_000
MAX_SHEETS = 200
MAX_CUSTOM_COLUMNS = 200
MAX_HEADER_FIELDS = 100
MAX_COMPONENT_DEPTH = 30
HEADER_SEARCH_ROWS = 60
# Warnings of one kind that are listed. The rest are counted.
FEW_WARNINGS = 10
MANY_WARNINGS = 1000
MAX_SECONDS = 300
MAX_MEMORY_MB = 2000

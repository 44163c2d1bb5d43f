class StartupError(Exception):
    """The machine or a setting needs attention. The message is one sentence that says what to do."""

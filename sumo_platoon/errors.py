"""The two ways in which the package fails on purpose."""


class InputError(ValueError):
    """Bad input. The message names the cause and the fix."""


class RunError(RuntimeError):
    """A simulation that could not be completed."""

"""Help pages in the user's terms. Typer would show Python's types beside flags and arguments."""

from typing import Any

from typer.core import TyperCommand, TyperGroup


def _tidied(parameters: list[Any]) -> list[Any]:
    for parameter in parameters:
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""
        elif parameter.param_type_name == "argument":
            parameter.display_type_rich = lambda ctx: None
        default = parameter.default
        if parameter.show_default is True and type(default) in (str, int, float):
            shown = default if isinstance(default, str) else f"{default:.10g}"
            parameter.help, parameter.show_default = f"{parameter.help} Default: {shown}.", False
    return parameters


class Program(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return _tidied(super().get_params(ctx))


class Page(TyperCommand):
    def get_params(self, ctx: Any) -> list[Any]:
        return _tidied(super().get_params(ctx))

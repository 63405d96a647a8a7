"""Help as other commands write it: `PHOTO...` and `--port NUMBER`, with no Python types."""

from typing import Any

from typer.core import TyperArgument, TyperCommand, TyperGroup


class _PlainHelp:
    get_params: Any

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        arguments = (each for each in self.get_params(ctx) if isinstance(each, TyperArgument))
        names = [_name_of(each) if each.required else f"[{_name_of(each)}]" for each in arguments]
        return ["[OPTIONS]", *names, *(["COMMAND ..."] if isinstance(self, TyperGroup) else [])]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        params = [each for each in self.get_params(ctx) if not each.hidden]
        sections = {
            "Arguments": [
                (_name_of(each), each.help or "") for each in params if isinstance(each, TyperArgument)
            ],
            "Options": [
                (_spelling(each), _meaning(each)) for each in params if not isinstance(each, TyperArgument)
            ],
        }
        if isinstance(self, TyperGroup):
            sections["Commands"] = [(name, _summary(command)) for name, command in self.commands.items()]
        for title, rows in sections.items():
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows)


class Command(_PlainHelp, TyperCommand):
    pass


class Group(_PlainHelp, TyperGroup):
    pass


def _summary(command: Any) -> str:
    return str(command.help or "").partition("\n\n")[0]


def _name_of(argument: Any) -> str:
    return str(argument.metavar or argument.name.upper())


def _spelling(option: Any) -> str:
    names = ", ".join([*option.opts, *option.secondary_opts])
    return names if option.is_flag else f"{names} {option.metavar or option.name.rpartition('_')[2].upper()}"


def _meaning(option: Any) -> str:
    remarks = [
        "Required." if option.required else "",
        f"Default: {option.default}." if option.default and not option.is_flag else "",
        f"Or set {option.envvar}." if option.envvar else "",
    ]
    return " ".join(filter(None, [option.help, *remarks]))

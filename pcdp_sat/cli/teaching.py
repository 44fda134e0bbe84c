"""Commands whose help teaches: whole summaries, options in groups, and worked examples."""

import inspect
import os
import re
from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any

import click
from click_option_group import OptionGroup

from pcdp_sat.cli.progress import status_line

_EXAMPLES = "\n\nExamples:\n"
_NEGATIVE_NUMBER = re.compile(r"-\d")


def _closest(word: str, names: Iterable[str]) -> list[str]:
    return get_close_matches(word, list(names), 1)


def _reads_the_keyboard(ctx: click.Context) -> bool:
    values = (v if isinstance(v, tuple) else (v,) for v in ctx.params.values())
    return any("-" in given for given in values) and os.isatty(0)


class OptionSection(OptionGroup):
    """A titled group of options. They must stand together among a command's decorators."""

    def __init__(self, title: str) -> None:
        super().__init__(f"\n  {title}")


class Command(click.Command):
    """Its docstring has a summary, any more text, and then "Examples:". A test runs those."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.help, _, self.examples = inspect.cleandoc(self.help or "").partition(_EXAMPLES)
        self.short_help = self.help.partition("\n\n")[0]

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Examples"):
            for line in self.examples.splitlines():  # unwrapped, so that they can be pasted
                formatter.write(f"  {line.strip()}".rstrip() + "\n")

    def invoke(self, ctx: click.Context) -> Any:
        if isinstance(self, click.Group) or _reads_the_keyboard(ctx):
            return super().invoke(ctx)
        with status_line.showing():
            return super().invoke(ctx)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, list(args))
        except click.NoSuchOption as error:
            if not _NEGATIVE_NUMBER.match(error.option_name):
                closest = _closest(error.option_name, error.possibilities or ())
                raise click.NoSuchOption(
                    error.option_name, possibilities=closest, ctx=ctx
                ) from None
        # So that `find -5 2` is told that n is too small, and not that there is no option -5.
        ctx.ignore_unknown_options = True
        return super().parse_args(ctx, args)


class Group(Command, click.Group):
    command_class = Command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        names = self.list_commands(ctx)
        if args[0] not in names and (close := _closest(args[0], names)):
            ctx.fail(f"No such command {args[0]!r}. Did you mean {close[0]!r}?")
        return super().resolve_command(ctx, args)


class GroupWithDefault(Group):
    """Arguments that name no subcommand go to the first one."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0] not in (*self.commands, *ctx.help_option_names):
            is_slip = _closest(args[0], self.commands) and args[0].isalpha()
            if not is_slip or os.path.exists(args[0]):
                args = [next(iter(self.commands)), *args]
        return super().parse_args(ctx, args)

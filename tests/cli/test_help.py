import re
import subprocess
import sys
from importlib.metadata import version

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from safelight_cli.main import app


def printed(*arguments):
    result = CliRunner().invoke(app, arguments, prog_name="safelight")
    assert result.exit_code == 0
    return result.stdout


def test_it_tells_its_version():
    assert printed("--version") == f"safelight {version('safelight')}\n"


@pytest.mark.parametrize("name", get_command(app).commands)
def test_help_names_every_option_and_no_python_type(name):
    text = printed(name, "--help")

    assert not re.search(r"[<>{}]|\.\.\.\W*\.\.\.", text)
    options = (each for param in get_command(app).commands[name].params for each in param.opts)
    assert all(each in text for each in options if each.startswith("--"))
    assert f"\n  {name} " in printed("--help")


def test_usage_is_spelt_as_other_commands_spell_it():
    assert printed("render", "--help").startswith("Usage: safelight render [OPTIONS] PHOTO...\n")
    assert printed("demo", "--help").startswith("Usage: safelight demo [OPTIONS] [PHOTOS]\n")


def test_no_command_makes_the_logger_before_the_sandbox_has_quietened_it():
    program = "import sys, safelight_cli.main; print('safelight.foundation.telemetry' in sys.modules)"

    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "False"

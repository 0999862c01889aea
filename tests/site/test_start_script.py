import re
import subprocess
from pathlib import Path

from tests.site.serving import COMMAND

START = Path(__file__).parents[2] / "scripts" / "start"


def options_of(*command):
    said = subprocess.run([*command, "--help"], capture_output=True, text=True, check=True).stdout
    return set(re.findall(r"--[a-z-]+", said))


def test_its_help_has_the_options_of_serve_with_the_demo_as_the_default():
    assert options_of(START) == options_of(COMMAND, "serve") - {"--demo"} | {"--no-demo"}

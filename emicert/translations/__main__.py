"""In a checkout: `python -m emicert.translations compile`, or `check` to list what is wrong."""

import argparse
import sys
from pathlib import Path

from emicert.translations.catalogues import compile_catalogues
from emicert.translations.check import problems

parser = argparse.ArgumentParser(prog="python -m emicert.translations")
parser.add_argument("action", choices=["compile", "check"])
if parser.parse_args().action == "compile":
    compile_catalogues(Path("locale"))
else:
    sys.exit("\n".join(problems(Path())) or None)

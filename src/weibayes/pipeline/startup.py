"""What the default profile runs, before Snakemake opens a config file or makes a folder."""

import argparse
import sys
from pathlib import Path

from weibayes.config.files import check_named_files
from weibayes.config.preflight import check_disk
from weibayes.pipeline.messages import one_message


def check_command_line() -> None:
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--directory", "-d", type=Path, default=Path())
    with one_message():
        check_named_files(sys.argv[1:])
        check_disk(parser.parse_known_args()[0].directory)

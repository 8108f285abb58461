"""Builds programs as a user would: against an installed copy, outside the checkout.

SDECAY_PREFIX names the installed copy. scripts/test makes one.
"""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
HERE = Path(__file__).resolve().parent
SPS1A = ROOT / "data" / "sps1a.slha"
VALGRIND = ["valgrind", "--quiet", "--error-exitcode=9", "--leak-check=full"]
STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"]


def run(*command, **options):
    """The standard output of a command that must succeed."""
    result = subprocess.run(
        [str(word) for word in command], capture_output=True, text=True, check=False, **options
    )
    assert result.returncode == 0, f"{command}\n{result.stdout[-3000:]}\n{result.stderr[-3000:]}"
    return result.stdout


class Installation:
    def __init__(self, prefix):
        self.prefix = prefix
        self.include = prefix / "include"
        self.lib = next(prefix.glob("lib*/**/libsdecay.a")).parent
        self.command = prefix / "bin" / "sdecay"

    def flags(self, package="sdecay", *options):
        environment = {**os.environ, "PKG_CONFIG_PATH": str(self.lib / "pkgconfig")}
        flags = run("pkg-config", "--cflags", "--libs", *options, package, env=environment).split()
        return [*flags, f"-Wl,-rpath,{self.lib}"]

    def decays(self, *arguments):
        """What the command computes, by parent."""
        document = json.loads(run(self.command, "compute", *arguments, "--format", "json"))
        return {decay["parent"]: decay for decay in document["decays"]}


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    # The copy also shows that an installation can be moved.
    prefix = tmp_path_factory.mktemp("moved") / "prefix"
    shutil.copytree(os.environ["SDECAY_PREFIX"], prefix, symlinks=True)
    return Installation(prefix)

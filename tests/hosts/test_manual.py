"""The first program of each host's page builds with the page's command, and prints the right numbers."""

import os
import re

import pytest
from conftest import ROOT, SPS1A, run


@pytest.mark.parametrize("page", ["c", "cpp", "fortran"])
def test_the_first_program(installed, page, tmp_path):
    text = (ROOT / "docs" / f"{page}.md").read_text()
    name, program, command = re.search(
        r"`(first\.\w+)`:\n\n```\w+\n(.*?)```\n\n    (.*?)\n", text, re.DOTALL
    ).groups()
    (tmp_path / name).write_text(program)
    paths = {"PKG_CONFIG_PATH": str(installed.lib / "pkgconfig"), "LD_LIBRARY_PATH": str(installed.lib)}
    command = command.replace("data/sps1a.slha", f"'{SPS1A}'")
    printed = run("bash", "-c", command, cwd=tmp_path, env={**os.environ, **paths})
    stop = installed.decays(SPS1A)[1000006]
    expected = [stop["width"], stop["channels"][0]["branching_ratio"]]
    assert [float(x) for x in re.findall(r"\d*\.\d+", printed)] == pytest.approx(expected, abs=0.006)

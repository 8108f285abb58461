"""pyslha, the reader of SModelS and other Python tools, finds our numbers in our output."""

import pyslha
import pytest
from conftest import SPS1A, run

CROSS_SECTION = "XSECTION 8.0E+03 2212 2212 2 1000021 1000021\n  0 2 0 1.0 1.0 0 5.0E-01 Prospino\n"


def test_pyslha_reads_our_output(installed, capsys):
    # pyslha itself takes neither D exponents nor data in the first column.
    untidy = SPS1A.read_text().replace("E+", "D+").replace("\n   1000", "\n1000") + CROSS_SECTION
    document = pyslha.readSLHA(run(installed.command, "compute", "-", input=untidy))
    assert capsys.readouterr().err == ""
    assert document.blocks["MASS"][1000021] == 607.826686
    assert document.xsections[2212, 2212, 1000021, 1000021].get_xsecs()[0].value == 0.5
    for parent, decay in installed.decays(SPS1A).items():
        theirs = document.decays[parent]
        assert theirs.totalwidth == pytest.approx(decay["width"], rel=1e-8)
        ours = {tuple(channel["daughters"]): channel["branching_ratio"] for channel in decay["channels"]}
        assert {tuple(channel.ids): channel.br for channel in theirs.decays} == pytest.approx(ours, rel=1e-8)

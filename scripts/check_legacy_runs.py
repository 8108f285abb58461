#!/usr/bin/env python3
"""Runs `sdecay legacy` in copies of old working directories, and compares with their expected/ files.

    check_legacy_runs.py SDECAY DIRECTORY...

Where a spectrum is given, partial widths are compared. Where one is computed, so are the masses and the
branching ratios, within the spread between spectrum programs. Exits with 1 unless all agree.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

# For each kind of comparison its tolerance, and the share that must meet it.
LIMITS = {
    "two-body": (1e-3, 0.995),
    "two-body with QCD": (1e-2, 0.9),
    "three-body": (1e-2, 0.95),
    "loop": (2e-2, 0.95),
    "Higgs": (5e-2, 0.9),
    "labels": (0.0, 1.0),
    "masses": (2e-2, 1.0),
    "branching ratios": (5e-2, 1.0),
}
HIGGSES = {"h", "H", "A", "H+"}

# Width and branching ratio, by parent and daughters as the label names them.
Channels = dict[tuple[str, ...], tuple[float, float]]


def channels(text: str) -> Channels:
    found: Channels = {}
    width = 0.0
    for line in text.splitlines():
        if line.startswith("DECAY"):
            width = float(line.split()[2])
        elif match := re.fullmatch(r" +(\S+) .*# BR\((\S+) ->(.*)\)", line):
            names = match[3].split()
            if match[2] == "~nu_tauL" and names[0].startswith("~tau"):
                # The old programs give these daughters the wrong signs.
                names = [name[:-1] for name in names]
            found[(match[2], *names)] = (width * float(match[1]), float(match[1]))
        elif match := re.fullmatch(r"  (\S+) -->(.*) (\S+E.\d+) +(\S+E.\d+)", line):
            found[(match[1], *match[2].split())] = (float(match[3]), float(match[4]))
    return found


def masses(text: str) -> list[float]:
    if "BLOCK MASS" in text:
        rows = text.split("BLOCK MASS")[1].split("BLOCK")[0].splitlines()[2:]
        return [abs(float(row.split()[1])) for row in rows if not row.startswith("#")]
    part = text.split("particle mass spectrum")[1].split("Mass matrices")[0]
    return [float(number) for number in re.findall(r"\d+\.\d+", part)]


def kind(channel: tuple[str, ...], has_qcd: bool) -> str:
    if channel[0] in HIGGSES:
        return "Higgs"
    if len(channel) > 3:
        return "three-body"
    if channel[-1] in {"g", "gam", "gl", "gm"}:
        return "loop"
    return "two-body with QCD" if has_qcd else "two-body"


def deviations(expected: str, ours: str, is_computed: bool) -> Iterator[tuple[str, str, float]]:
    """The kind, the subject and the size of every deviation."""
    old, new = channels(expected), channels(ours)
    if is_computed:
        for old_mass, mass in zip(masses(expected), masses(ours), strict=True):
            yield "masses", f"{old_mass:.1f}", mass / old_mass - 1
    for channel, (width, ratio) in old.items():
        label, (our_width, our_ratio) = " ".join(channel), new.get(channel, (0.0, 0.0))
        # The SLHA leaves closed channels out, and the simple format does not.
        if "BLOCK" not in expected or ratio > 1e-4:
            yield "labels", label, channel not in new
        if is_computed:
            yield "branching ratios", label, our_ratio - ratio
        elif ratio > (1e-3 if channel[0] in HIGGSES else 1e-4):
            yield kind(channel, "The QCD corrections" in expected), label, our_width / width - 1


def check(sdecay: str, directory: Path, work: Path) -> bool:
    inputs = {shutil.copy(file, work) for file in directory.glob("*.in")}
    if subprocess.run([sdecay, "legacy", work], check=False).returncode:
        return False
    is_computed = any(directory.glob("suspect2*.in"))
    holds = True
    outputs = [file for file in work.glob("*.out") if str(file) not in inputs]
    count = sum(len(channels(file.read_text())) for file in outputs)
    print(f"{directory.name}: {count} channels in {', '.join(sorted(file.name for file in outputs))}")
    for expected in directory.glob("expected/*"):
        by_kind = defaultdict(list)
        for name, subject, size in deviations(
            expected.read_text(), (work / expected.name).read_text(), is_computed
        ):
            by_kind[name].append((abs(size), subject))
        for name, sizes in by_kind.items():
            tolerance, share = LIMITS[name]
            good = sum(size <= tolerance for size, _ in sizes)
            holds &= good >= share * len(sizes)
            size, subject = max(sizes)
            worst = f"; the worst is {subject}, by {size:.1e}" if size else ""
            print(f"  {name}: {good}/{len(sizes)} within {tolerance} (needs {share:.1%}){worst}")
        holds &= bool(by_kind)
    return holds and count > 0


def main(sdecay: str, *directories: str) -> int:
    failed = []
    for directory in map(Path, directories):
        with tempfile.TemporaryDirectory() as work:
            if not check(sdecay, directory, Path(work)):
                failed.append(directory.name)
    print(f"failed: {', '.join(failed)}" if failed else f"all {len(directories)} directories agree")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 2 else __doc__)

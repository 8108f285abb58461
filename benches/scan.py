#!/usr/bin/env python3
"""Measures the peak memory of `sdecay scan` against its size, and its speed on two threads against one.

The points are the first ones of pmssm.toml. Arguments that this script does not know go to the scan.
The speed means something only on an idle machine.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

DEFINITION = Path(__file__).with_name("pmssm.toml")
POINTS = 100_000


@dataclass
class Run:
    seconds: float
    cpu_seconds: float
    peak_megabytes: float
    output_megabytes: float


def scan(command: list[str], points: int, threads: int) -> Run:
    with tempfile.TemporaryDirectory() as directory:
        output = Path(directory, "results")
        size = ["--shard", f"0/{POINTS // points}", "--threads", str(threads)]
        start = time.perf_counter()
        child = subprocess.Popen([*command, *size, "-o", output], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        if status != 0:
            sys.exit("error: the scan failed")
        peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        written = sum(file.stat().st_size for file in Path(directory).rglob("*") if file.is_file())
        return Run(seconds, usage.ru_utime + usage.ru_stime, peak / 1e6, written / 1e6)


def memory(command: list[str]) -> None:
    print("| Points | Peak memory | Output | CPU time a point |\n|---|---|---|---|")
    for points in 10_000, 100_000:
        run = scan(command, points, threads=2)
        sizes = f"{run.peak_megabytes:.0f} MB | {run.output_megabytes:.0f} MB"
        print(f"| {points:,} | {sizes} | {1e3 * run.cpu_seconds / points:.2f} ms |", flush=True)


def scaling(command: list[str]) -> None:
    points, ratios = 2_500, []
    for _ in range(3):
        one, two = (scan(command, points, threads).seconds for threads in (1, 2))
        print(f"{points} points: {one:.2f} s on one thread, {two:.2f} s on two", flush=True)
        ratios.append(one / two)
    print(f"two threads are {statistics.median(ratios):.2f} times as fast as one, at the median")


def main() -> None:
    measures = {"memory": memory, "scaling": scaling}
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("measure", choices=measures)
    parser.add_argument("--sdecay", default="target/release/sdecay", help="the command to measure")
    known, flags = parser.parse_known_args()
    measures[known.measure]([known.sdecay, "scan", str(DEFINITION), "--format", "parquet", *flags])


if __name__ == "__main__":
    main()

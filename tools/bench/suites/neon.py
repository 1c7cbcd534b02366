"""Instructions that the NEON kernels execute per pixel, counted under qemu: not timings."""

import os
import shlex
from pathlib import Path

from harness import Bench

WIDTH = 1536  # as in run_kernel.cpp
SOURCES = "src/core/cpu/{kernels,program,power_tables}.cpp src/core/steps/{matrix,reference}.cpp"
# Errors' text and the video kernels are never reached, so their sources are left out.
FLAGS = (
    "-std=c++20 -O2 -DNDEBUG -ffp-contract=off -fschedule-insns -fsched-pressure "
    "-fno-sched-interblock -fno-delete-null-pointer-checks -Wno-psabi "
    "-DFMT_HEADER_ONLY -Isrc -Isrc/include -Isrc/core/cpu -idirafter /usr/include "
    "-static -Wl,--unresolved-symbols=ignore-all"
)


def run(bench: Bench) -> None:
    root = shlex.quote(str(Path(__file__).resolve().parents[3]))
    program = shlex.quote(os.fspath(bench.scratch / "run_kernel"))
    bench.shell(
        f"cd {root}; source tools/packages.sh; install_packages g++-aarch64-linux-gnu qemu-user\n"
        f"aarch64-linux-gnu-g++ {FLAGS} tools/bench/counted/run_kernel.cpp {SOURCES} -o {program}"
    )
    for work, name in [
        ("bt1886", "BT.1886, float RGB"),
        ("crt", "CRT curve, float RGB"),
        ("p3", "BT.1886 to P3, float RGB"),
        ("cube", "cube, float RGBA"),
    ]:
        trace = f"qemu-aarch64 -singlestep -d exec,nochain -D /dev/stdout {program} {work}"
        one, two = (int(bench.shell(f"{trace} {rows} | wc -l")) for rows in (1, 2))
        bench.report(f"NEON, {name}", "instructions per pixel, not a timing", (two - one) / WIDTH)

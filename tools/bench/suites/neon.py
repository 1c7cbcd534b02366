"""Instructions that the NEON kernels execute per pixel, counted under qemu: not timings."""

import os
import shlex

from harness import QUOTED_ROOT, Bench
from kernel_runs import FLAGS, SOURCES, WIDTH, WORKS

GCC_FLAGS = (
    "-fschedule-insns -fsched-pressure -fno-sched-interblock -fno-delete-null-pointer-checks "
    "-Wno-psabi -idirafter /usr/include -static -Wl,--unresolved-symbols=ignore-all"
)


def run(bench: Bench) -> None:
    program = shlex.quote(os.fspath(bench.scratch / "run_kernel"))
    bench.shell(
        f"cd {QUOTED_ROOT}; source tools/packages.sh\n"
        "install_packages g++-aarch64-linux-gnu qemu-user\n"
        f"aarch64-linux-gnu-g++ {FLAGS} {GCC_FLAGS} {SOURCES} -o {program}"
    )
    for work, name in WORKS.items():
        trace = f"qemu-aarch64 -singlestep -d exec,nochain -D /dev/stdout {program} {work}"
        one, two = (int(bench.shell(f"{trace} {rows} | wc -l")) for rows in (1, 2))
        bench.report(f"NEON, {name}", "instructions per pixel, not a timing", (two - one) / WIDTH)

"""The page's kernels in Node.js, with WebAssembly's vectors and without, on one cached row."""

import os
import shlex

from harness import QUOTED_ROOT, Bench
from kernel_runs import FLAGS, SOURCES, WIDTH, WORKS

ROWS = 30_000
WAYS = {"vectors": "-msimd128", "scalar": "-DHWY_COMPILE_ONLY_SCALAR"}


def run(bench: Bench) -> None:
    bench.shell(
        f"cd {QUOTED_ROOT}; . tools/packages.sh; install_packages nodejs; tools/package web"
    )
    for way, flag in WAYS.items():
        program = shlex.quote(os.fspath(bench.scratch / way))
        # Like the page, it is linked without Binaryen's optimiser.
        bench.shell(
            f"cd {QUOTED_ROOT}; tools=$PWD/build-package/web/toolchain; PATH=$tools/bin:$PATH\n"
            f'em++ {FLAGS} {flag} -DHWY_DISABLED_TARGETS=0 -idirafter "$tools/include" '
            f"{SOURCES} -r -o {program}.o\n"
            f"em++ {program}.o -sERROR_ON_UNDEFINED_SYMBOLS=0 -sSTACK_SIZE=1048576 -o {program}.js"
        )
    for work, name in WORKS.items():
        # Without its quick first compiler, Node.js runs what a warm page does.
        seconds = bench.seconds(
            {
                f"{way} {rows}": f"node --no-liftoff {way}.js {work} {rows}"
                for way in WAYS
                for rows in (1, ROWS + 1)
            }
        )
        speeds = {
            f"wasm/{way}": ROWS * WIDTH / 1e6 / (seconds[f"{way} {ROWS + 1}"] - seconds[f"{way} 1"])
            for way in WAYS
        }
        bench.compare(f"WebAssembly, {name}", speeds, "wasm/vectors", "wasm/scalar")

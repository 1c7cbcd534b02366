"""A UHD float32 frame from Python on one thread, beside C++, colour-science and OpenColorIO."""

import json
import shutil

from harness import QUOTED_ROOT, Bench

PEERS = "numpy==2.4.6 colour-science==0.4.7 scipy==1.17.1 opencolorio==2.6.0"
TURNS = 3


def run(bench: Bench) -> None:
    package = QUOTED_ROOT
    if shutil.which("micromamba"):
        bench.shell(f"{QUOTED_ROOT}/tools/package wheel")
        package = f"{QUOTED_ROOT}/dist/eotf-*.whl"
    bench.shell(f"python3 -m venv venv && venv/bin/pip install --quiet {package} {PEERS}")

    speeds: dict[str, float] = {}
    for _ in range(TURNS):
        python = json.loads(
            bench.shell(f"venv/bin/python {QUOTED_ROOT}/tools/bench/python_frames.py")
        )
        for name, speed in {**bench.kernels("^cpu/eotf/bt1886"), **python}.items():
            speeds[name] = max(speeds.get(name, 0), speed)
    speeds["cpu/C++"] = speeds["cpu/eotf/bt1886"]
    for work, ours, peer, target in [
        ("with `out=`", "out", "cpu/C++", 0.9),
        ("to a new array", "new", "cpu/C++", None),
        ("from RGB of RGBA", "strided", "cpu/C++", None),
        ("to a new array", "new", "python/colour-science", None),
        ("with `out=`", "out", "python/OpenColorIO", None),
    ]:
        bench.compare(f"Python, {work}", speeds, f"python/{ours}", peer, at_least=target)

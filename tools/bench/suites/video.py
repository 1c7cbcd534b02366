"""Whole runs of `eotf apply` on 10-bit 4:2:2 Y4M: speed, pipes, memory and scaling."""

import os
import platform
import shlex
from pathlib import Path

from harness import Bench

TRANSFORM = "--from bt1886:black=0.1 --to gamma2.2:primaries=p3"
APPLY = f"eotf apply {TRANSFORM} --backend cpu"
FRAMES = 48
UHD_FRAME_KIB = 3840 * 2160 * 4 / 1024


def make_clip(bench: Bench, name: str, size: str, frames: int) -> None:
    """Two noisy frames, repeated."""
    bench.shell(
        f"ffmpeg -v error -y -f lavfi -i testsrc2=s={size} -frames 2 -vf noise=alls=8:allf=t "
        "-pix_fmt yuv422p10le -strict -1 pair.y4m\n"
        f"{{ head -n 1 pair.y4m; for _ in $(seq {frames // 2}); do tail -n +2 pair.y4m; done; }}"
        f" >{name}\nsync {name}"
    )


def rates(seconds: dict[str, float]) -> str:
    return "; ".join(f"{name} {FRAMES / time:.1f}" for name, time in seconds.items()) + " frames/s"


def against_ffmpeg(bench: Bench) -> None:
    """Every way to do the job, in Debian's ffmpeg and in the current one, which lacks zscale."""
    bench.shell(f"eotf lut {TRANSFORM} -o p3.cube")
    zscale = "zscale=min=709:rin=limited:r=full,format={},lut3d=p3.cube,zscale=m=709:r=limited"
    scale = "scale=in_color_matrix=bt709,format={},lut3d=p3.cube,scale=out_color_matrix=bt709"
    chains = [("ffmpeg", "zscale", zscale)]
    current = Path(os.environ.get("EOTF_CURRENT_BIN", bench.build / "current/programs/bin"))
    if (current / "ffmpeg").exists():
        chains.append((shlex.quote(str(current / "ffmpeg")), "current, scale", scale))
    cap = "" if "512" in os.environ["EOTF_CPU_TARGET"] else "-cpuflags -avx512"
    peers = {
        f"{name} in {form}": f"{program} -v error {cap if platform.machine() == 'x86_64' else ''} "
        f"-i uhd.y4m -vf {chain.format(form)},format=yuv422p10le -f null -"
        for program, name, chain in chains
        for form in ("gbrp16le", "gbrpf32le")
    }
    ours = {"eotf": f"{APPLY} uhd.y4m /dev/null"}
    if before := os.environ.get("EOTF_BENCH_BEFORE"):
        ours["before"] = shlex.quote(before) + ours["eotf"].removeprefix("eotf")
    seconds = bench.seconds(ours | peers, repeats=5)
    fastest = min(seconds[name] for name in peers)
    name = "UHD 10-bit 4:2:2 from a file, over ffmpeg's fastest lut3d"
    bench.report(name, rates(seconds), fastest / seconds["eotf"], at_least=5)
    if before:
        seconds = bench.seconds(ours, repeats=7)
        gain = seconds["before"] / seconds["eotf"]
        bench.report("the same, over EOTF_BENCH_BEFORE", rates(seconds), gain, at_least=1.5)


def pipe_to_pipe(bench: Bench) -> None:
    middles = {"eotf": f"{APPLY} - -", "cat": "cat"}
    seconds = bench.seconds(
        {name: f"cat uhd.y4m | {middle} | cat >/dev/null" for name, middle in middles.items()},
        repeats=3,
    )
    bench.report(
        "the same pipe to pipe, over cat", rates(seconds), seconds["cat"] / seconds["eotf"]
    )


def memory(bench: Bench) -> None:
    def peak(feed: str, source: str) -> float:
        script = f"{feed} env time -f %M -o peak {APPLY} {source} /dev/null; cat peak"
        return float(bench.shell(script)) / UHD_FRAME_KIB

    clip = "{ cat uhd.y4m; for _ in $(seq %d); do tail -n +2 uhd.y4m; done; } |"
    file, short, long = peak("", "uhd.y4m"), peak(clip % 0, "-"), peak(clip % 9, "-")
    figures = f"file {file:.1f}; pipe {short:.1f}"
    bench.report("peak memory, in UHD frames", figures, max(file, short), at_most=10)
    figures = f"{FRAMES} frames {short:.2f}; {10 * FRAMES} frames {long:.2f}"
    bench.report("peak memory of a clip ten times as long", figures, long / short, at_most=1.05)


def scaling(bench: Bench) -> None:
    """The clips are equally long, so that each pays alike for first touching its buffers."""
    frames = 16
    sizes = {"HD": (1920, 1080), "UHD": (3840, 2160), "8K": (7680, 4320)}
    for name, (width, height) in sizes.items():
        make_clip(bench, f"{name}-short.y4m", f"{width}x{height}", frames)
    seconds = bench.seconds({name: f"{APPLY} {name}-short.y4m /dev/null" for name in sizes})
    speeds = {name: frames * w * h / 1e6 / seconds[name] for name, (w, h) in sizes.items()}
    figures = "; ".join(f"{name} {speed:.0f}" for name, speed in speeds.items()) + " Mpx/s"
    ratio = max(speeds["HD"], speeds["UHD"]) / speeds["8K"]
    bench.report("time per pixel at 8K, over the best of HD and UHD", figures, ratio, at_most=1.25)


def run(bench: Bench) -> None:
    make_clip(bench, "uhd.y4m", "3840x2160", FRAMES)
    against_ffmpeg(bench)
    pipe_to_pipe(bench)
    memory(bench)
    scaling(bench)

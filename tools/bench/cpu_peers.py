"""Prints the best Mpx/s of eotf and of OpenColorIO on the same UHD pictures, as JSON.

Both run in this process on one thread, eotf through its C API. Each works in place and into
another buffer, and OpenColorIO gets the best of its default and its draft optimisation.
The argument is the folder of libeotf, and the current folder holds the suite's LUT files.
"""

import ctypes
import importlib
import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ocio = importlib.import_module("PyOpenColorIO")
WIDTH, HEIGHT = 3840, 2160
TURNS = 8
Picture = NDArray[Any]
Work = Callable[[Picture, Picture], object]

# Each kind of sample: NumPy's type, the value of white, eotf's number and OpenColorIO's depth.
SAMPLES = {
    "float": ("f4", 1, 4, ocio.BIT_DEPTH_F32),
    "half": ("f2", 1, 3, ocio.BIT_DEPTH_F16),
    "16-bit": ("u2", 65535, 2, ocio.BIT_DEPTH_UINT16),
    "8-bit": ("u1", 255, 1, ocio.BIT_DEPTH_UINT8),
}


class Layout(ctypes.Structure):
    _fields_ = (("sample", ctypes.c_int), ("channels", ctypes.c_int), ("stride", ctypes.c_ssize_t))


def draw(channels: int, sample: str) -> Picture:
    """Gradients with 3% of grain, since a table's speed depends on how near its lookups lie."""
    y, x, c = np.ogrid[:HEIGHT, :WIDTH, :channels]
    along = ((x * (1 + c)).astype("i4") + (3 * y).astype("i4")) % 2048
    grain = np.random.default_rng(1).random(along.shape, np.float32)
    kind, white = SAMPLES[sample][:2]
    picture: Picture = ((0.97 * abs(along.astype("f4") / 1024 - 1) + 0.03 * grain) * white).astype(
        kind
    )
    return picture


def ours(library: ctypes.CDLL, source: str, layout: Layout) -> Work:
    """`source` is a cube's name, or two displays."""
    library.eotf_transform_create.restype = ctypes.c_void_p
    library.eotf_transform_create_from_lut.restype = ctypes.c_void_p
    if source.endswith(".cube"):
        text = Path(source).read_bytes()
        made = library.eotf_transform_create_from_lut(
            text, ctypes.c_size_t(len(text)), source.encode(), None
        )
    else:
        made = library.eotf_transform_create(*source.encode().split(), None, None)
    size = ctypes.c_size_t(WIDTH), ctypes.c_size_t(HEIGHT)
    form = ctypes.byref(layout)
    return lambda given, out: library.eotf_apply(
        ctypes.c_void_p(made), given.ctypes, form, out.ctypes, form, *size, 0, None
    )


def theirs(file: str, sample: str, flags: object) -> Work:
    depth = SAMPLES[sample][3]
    transform = ocio.FileTransform(file, interpolation=ocio.INTERP_TETRAHEDRAL)
    processor = ocio.Config.CreateRaw().getProcessor(transform)
    cpu = processor.getOptimizedCPUProcessor(depth, depth, flags)

    def view(picture: Picture) -> object:
        row, pixel, value = picture.strides
        return ocio.PackedImageDesc(
            picture, WIDTH, HEIGHT, picture.shape[2], depth, value, pixel, row
        )

    return lambda given, out: (
        cpu.apply(view(out)) if given is out else cpu.apply(view(given), view(out))
    )


def race(works: list[tuple[str, Work]], picture: Picture, white: int) -> dict[str, float]:
    best: dict[str, float] = {}
    out = picture.copy()
    expected = None
    for _ in range(TURNS):
        for name, work in works:
            for given in (picture, out):
                np.copyto(out, picture)
                start = time.perf_counter()
                work(given, out)
                speed = WIDTH * HEIGHT / 1e6 / (time.perf_counter() - start)
                way = f"{'in place' if given is out else 'to another buffer'}/{name}"
                best[way] = max(best.get(way, 0), speed)
                result = out[::200].astype(float) / white
                expected = result if expected is None else expected
                np.testing.assert_allclose(result, expected, atol=0.005)
    return best


def main() -> None:
    library = ctypes.CDLL(f"{sys.argv[1]}/libeotf.so")
    speeds = {}
    for name, (source, file, sample, channels) in json.loads(
        Path("works.json").read_text()
    ).items():
        layout = Layout(SAMPLES[sample][2], channels - 2, 0)
        works = [("eotf", ours(library, source, layout))] + [
            ("OpenColorIO", theirs(file, sample, flags))
            for flags in (ocio.OPTIMIZATION_DEFAULT, ocio.OPTIMIZATION_DRAFT)
        ]
        for who, speed in race(works, draw(channels, sample), SAMPLES[sample][1]).items():
            speeds[f"{name}, {who}"] = speed
    print(json.dumps(speeds))


if __name__ == "__main__":
    main()

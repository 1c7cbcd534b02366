"""How to build counted/run_kernel.cpp, which runs one kernel on another kind of machine."""

WIDTH = 1536  # as in run_kernel.cpp
# Errors' text and the video kernels are never reached, so their sources are left out.
SOURCES = (
    "tools/bench/counted/run_kernel.cpp src/core/cpu/{kernels,program,power_tables}.cpp "
    "src/core/steps/{matrix,reference}.cpp"
)
FLAGS = (
    "-std=c++20 -O2 -DNDEBUG -ffp-contract=off -DFMT_HEADER_ONLY -Isrc -Isrc/include -Isrc/core/cpu"
)
WORKS = {
    "bt1886": "BT.1886, float RGB",
    "crt": "CRT curve, float RGB",
    "p3": "BT.1886 to P3, float RGB",
    "cube": "cube, float RGBA",
}

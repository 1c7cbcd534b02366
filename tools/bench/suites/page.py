"""The page in headless Chromium: its size, its first result, and how it follows a slider."""

import importlib
import statistics
import sys

from harness import QUOTED_ROOT, ROOT, Bench

# Runs before the page's own script. `when(test)` gives the time at which the page first passes.
WATCH = """
window.when = (test) => new Promise((resolve) => {
  const watcher = new MutationObserver(() => {
    if (!test()) return;
    watcher.disconnect();
    resolve(performance.now());
  });
  watcher.observe(document, {subtree: true, attributes: true});
});
window.measured = () => when(() => document.querySelector('#download-step[aria-busy=false]'));
window.opened = Promise.all([measured(), when(() => document.querySelector('#frame.drawn'))]);
"""
# Reading a pixel waits until the picture has been drawn.
MOVE = """(async (place) => {
  await new Promise((resolve) => setTimeout(resolve, 100));
  const slider = document.getElementById('to-contrast-slider');
  const start = performance.now();
  slider.value = place;
  slider.dispatchEvent(new Event('input'));
  const cube = measured();
  await new Promise(requestAnimationFrame);
  const gl = document.getElementById('picture').getContext('webgl2');
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  return [performance.now() - start, await cube - start];
})"""


def run(bench: Bench) -> None:
    bench.shell(
        f"cd {QUOTED_ROOT}; . tools/packages.sh; install_packages chromium; tools/package web"
    )
    page = ROOT / "dist" / "eotf.html"
    size = page.stat().st_size
    bench.report("the page, MB", f"{size} bytes", size / 1e6, at_most=3)

    sys.path.append(str(ROOT / "tests" / "packages"))
    browser = importlib.import_module("browsers").ChromiumBrowser(bench.scratch)
    try:
        browser.call("Page.addScriptToEvaluateOnNewDocument", source=WATCH)
        openings = []
        for _ in range(7):
            browser.open(page.as_uri())
            openings.append(browser.value("opened"))
        moves = [browser.value(f"{MOVE}({place})") for place in range(5, 46)]
    finally:
        browser.close()

    for name, times, bound in (
        ("opening, to a measured 33³ cube", [each[0] for each in openings], 1000),
        ("opening, to the picture in software WebGL", [each[1] for each in openings], 1000),
        ("a slider, to the curves and the picture", [each[0] for each in moves], 50),
        ("a slider, to a measured 33³ cube", [each[1] for each in moves], 50),
    ):
        figures = f"first {times[0]:.0f}, best {min(times):.0f}, worst {max(times):.0f}"
        bench.report(f"{name}, median ms", figures, statistics.median(times), at_most=bound)

"""The Windows zip under Wine, against the Linux command."""

import html
import json
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import numpy as np
from agreement import COMMAND, ROOT, check_agreement, lut_arguments, table
from wine import PATIENCE, running_wine

T = ["--from", "crt:black=0.02:primaries=smpte-c", "--to", "srgb:primaries=p3"]
STORED = ROOT / "tests" / "released" / "stored"
# No one code page holds these, and the last takes two units of UTF-16.
FOREIGN = "Écran 色 Ж 🎬"


def setUpModule():
    global wine
    wine = unittest.enterModuleContext(running_wine())


def decoded(file):
    """A picture's samples, as ffmpeg reads them."""
    command = ["ffmpeg", "-v", "error", "-i", file, "-f", "rawvideo", "-"]
    return subprocess.run(command, capture_output=True, check=True).stdout


class Case(unittest.TestCase):
    def setUp(self):
        self.here = Path(tempfile.mkdtemp(dir=wine.drive))
        self.there = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for folder in (self.here, self.there):
            shutil.copy(ROOT / "tests" / "data" / "readings.csv", folder)
            shutil.copy(STORED / "panel.json", folder)

    def ended(self, done, code):
        self.assertEqual(done.returncode, code, (done.args, done.stderr))
        return done

    def eotf(self, *words, code=0, **options):
        return self.ended(wine.run(wine.program, *words, cwd=self.here, **options), code)

    def linux(self, *words, **options):
        done = subprocess.run(
            [COMMAND, *words], cwd=self.there, capture_output=True, check=False, **options
        )
        return self.ended(done, 0)

    def cmd(self, line, code=0):
        (self.here / "line.bat").write_text(f"@{line}\n", encoding="ascii", newline="\r\n")
        return self.ended(wine.run("cmd", "/c", "line.bat", cwd=self.here), code)

    def refused(self, reason, *words, code=2, **options):
        before = self.contents()
        self.assertIn(reason, self.eotf(*words, code=code, **options).stderr.decode())
        self.assertEqual(self.contents(), before)

    def contents(self):
        return {path: path.read_bytes() for path in self.here.rglob("*") if path.is_file()}

    def clip(self, frames=3):
        """Noise, so that it holds every byte that text mode would change."""
        codes = np.random.default_rng(1).integers(0, 256, (frames, 3 * 190 * 108), np.uint8)
        header = b"YUV4MPEG2 W190 H108 F25:1 Ip C444\n"
        return header + b"".join(b"FRAME\n" + frame.tobytes() for frame in codes)

    def has_vulkan(self):
        return b"without Vulkan" not in self.eotf("--version").stdout


class Archive(Case):
    def dump(self, option):
        command = ["x86_64-w64-mingw32-objdump", option, "--no-show-raw-insn", wine.program]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    def test_it_needs_only_what_windows_has(self):
        needed = set(re.findall(r"dll name: (\S+)", self.dump("-p").lower()))
        self.assertEqual(needed, {"advapi32.dll", "kernel32.dll", "msvcrt.dll"})

    def test_no_vector_move_needs_more_alignment_than_the_stack_has(self):
        # Of AVX's and AVX-512's instructions, only these fault on an unaligned address.
        wide = re.findall(r"\t(vmov\w+) (.*%[yz]mm.*)", self.dump("-d"))
        self.assertTrue(any("(%rsp)" in operands and "ymm" in operands for _, operands in wide))
        strict = re.compile(r"vmov(ap|dqa|nt)")
        moves = [move for move in wide if strict.match(move[0]) and "(" in move[1]]
        # A cube's stores past the cache go to the caller's picture, from a cache line's start.
        self.assertEqual([move for move in moves if move[0] != "vmovntps" or "%rsp" in move[1]], [])

    def test_each_library_has_its_notice(self):
        notices = {
            "zlib": "Mark Adler",
            "libpng1.6": "PNG Reference Library",
            "libjpeg-turbo": "Independent JPEG Group",
            "tiff": "Sam Leffler",
            "lcms2": "Marti Maria",
            "imath": "Contributors to the OpenEXR Project",
            "openexr": "Contributors to the OpenEXR Project",
            "libeigen3-dev": "Mozilla Public License",
            "mingw-w64-common": "Lockless Inc.",
            "gcc-mingw-w64-base": "RUNTIME LIBRARY EXCEPTION",
        }
        if self.has_vulkan():
            notices |= {"glslang": "3Dlabs", "spirv-tools": "Apache License"}
        for name, words in notices.items():
            files = (wine.home / "licenses" / name).iterdir()
            self.assertIn(words.encode(), b"".join(file.read_bytes() for file in files), name)


class Results(Case):
    def test_luts_agree(self):
        def make_cube(*call):
            self.eotf(*lut_arguments(*call), "-o", "a.cube")
            self.eotf("verify", "a.cube")
            return (self.here / "a.cube").read_text()

        check_agreement(make_cube)

    def test_text_is_the_same_but_for_a_last_digit(self):
        def text_of(run, folder, words, file):
            if file is None:
                return run(*words).stdout.decode()
            run(*words, file)
            return (folder / file).read_bytes().decode()

        number = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?")
        for words, file in (
            (["ocio", "bt1886:black=0.05:name=Suite", "crt:black=0.02", "-o"], "a.ocio"),
            (["shader", *T, "--for", "mpv", "-o"], "a.glsl"),
            (["shader", *T, "--for", "hlsl", "-o"], "a.hlsl"),
            (["lut", *T, "-o"], "a.clf"),
            (["show", "crt:black=0.02", "--plot"], "a.svg"),
            (["fit", "readings.csv", "-o"], "a.json"),
            (["eval", *T, "0", "0.02", "0.5", "1"], None),
        ):
            with self.subTest(words):
                got, expected = (
                    text_of(run, folder, words, file)
                    for run, folder in ((self.eotf, self.here), (self.linux, self.there))
                )
                self.assertEqual(number.sub("0", got), number.sub("0", expected))
                np.testing.assert_allclose(
                    np.array(number.findall(got), float),
                    np.array(number.findall(expected), float),
                    rtol=1e-6,
                    atol=1e-12,
                )

    def test_pictures_have_the_same_samples(self):
        for source, output in (
            ("shown.png", "a.tif"),
            ("shown.tif", "b.exr"),
            ("shown.exr", "c.png"),
            ("shown.png", "d.jpg"),
            ("shown.png", "e.dpx"),
        ):
            with self.subTest(source):
                for run, folder in ((self.eotf, self.here), (self.linux, self.there)):
                    shutil.copy(STORED / source, folder)
                    run("apply", *T, source, output)
                self.assertEqual(decoded(self.here / output), decoded(self.there / output))

    def test_patterns_have_the_same_samples(self):
        for output in ("a.png", "a.y4m"):
            for run in (self.eotf, self.linux):
                run("pattern", "pluge", "--size", "720", "-o", output)
            self.assertEqual(decoded(self.here / output), decoded(self.there / output))

    def test_the_vector_kernels_match_the_reference(self):
        self.assertIn(
            re.search(rb"cpu \(([\w-]+)", self.linux("verify").stdout)[0],
            self.eotf("verify").stdout,
        )


class Missing(Case):
    def test_the_version_names_opencolorio(self):
        first, second = self.eotf("--version").stdout.splitlines()[:2]
        self.assertEqual(first, self.linux("--version").stdout.splitlines()[0])
        self.assertIn(b"without OpenColorIO", second)

    def test_export_says_what_it_did_not_check_and_linux_passes_it(self):
        done = self.eotf("export", *T, "--summary", "-o", "new\\deep\\")
        self.assertIn(b"config.ocio and eotf.clf were not checked", done.stderr)
        unchecked = set(re.findall(r"deep\\(\S+) .* not checked", done.stdout.decode()))
        shaders = set() if self.has_vulkan() else {"eotf.comp", "eotf-mpv.glsl"}
        self.assertEqual(unchecked, {"config.ocio", "eotf.clf"} | shaders)
        self.assertIn(b"Each checked file was run", done.stdout)
        self.linux("verify", *(self.here / "new" / "deep").iterdir())

    def test_a_tiff_that_needs_another_library_is_named_and_refused(self):
        self.assertIn(b"without libzstd", self.eotf("--version").stdout)
        command = ["tiffcp", "-c", "zstd", STORED / "shown.tif", self.here / "a.tif"]
        subprocess.run(command, check=True)
        self.refused("ZSTD compression", "apply", *T, "a.tif", "b.tif")

    def test_what_needs_opencolorio_is_refused(self):
        for name in ("own.ocio", "crt.clf"):
            shutil.copy(STORED / name, self.here)
        for words in (
            ["verify", "own.ocio"],
            ["eval", "--lut", "crt.clf", "0.5"],
            ["ocio", "srgb", "--into", "own.ocio", "-o", "own.ocio"],
        ):
            self.refused("needs OpenColorIO, which this build lacks", *words)


class Vulkan(Case):
    def setUp(self):
        super().setUp()
        if not self.has_vulkan():
            self.refused("no Vulkan", "eval", *T, "--backend", "vulkan", "0.5", code=3)
            self.skipTest("this zip was built with EOTF_WINDOWS_VULKAN=OFF")

    def test_it_computes_as_on_linux(self):
        words = ["apply", *T, "--backend", "vulkan", "-", "-"]
        got, expected = (run(*words, input=self.clip()).stdout for run in (self.eotf, self.linux))
        self.assertEqual(got, expected)

    def test_it_passes_right_shaders_and_fails_wrong_ones(self):
        self.eotf("shader", *T, "-o", "a.spv")
        self.eotf("shader", *T, "--for", "hlsl", "-o", "a.hlsl")
        self.eotf("verify", "a.spv", "a.hlsl")
        self.eotf("verify", "--from", "bt1886", "--to", "srgb", "a.hlsl", code=1)


class Names(Case):
    def test_any_name_works_in_every_kind_of_file(self):
        folder = self.here / FOREIGN
        self.eotf("export", *T, "-o", FOREIGN)
        start = f"{wine.name_of(folder)}\\{FOREIGN}"
        self.eotf("pattern", "window", "--size", "720", "-o", f"{start}.1.png")
        self.eotf("apply", *T, f"{start}.%d.png", f"{start}.%d.tif")
        self.eotf("apply", *T, f"{start}.1.tif", f"{start}.exr")
        self.eotf("apply", "--lut", f"{FOREIGN}/eotf-3d.cube", f"{start}.exr", f"{start}.png")
        made = {path.name.removeprefix(FOREIGN) for path in folder.glob(f"{FOREIGN}*")}
        self.assertEqual(made, {".1.png", ".1.tif", ".exr", ".png"})
        self.assertIn(FOREIGN.encode(), self.eotf("ocio", f"srgb:name={FOREIGN}", "-o", "-").stdout)
        self.refused(f"{FOREIGN}.cube: cannot read: no such file", "verify", f"{FOREIGN}.cube")

    def test_a_display_file_may_have_a_drive_letter_and_keys(self):
        self.linux("lut", "--from", "panel.json:range=legal", "--1d", "-o", "a.cube")
        (self.here / "a=b").mkdir()
        for folder in (self.here, self.here / "a=b"):
            shutil.copy(STORED / "panel.json", folder)
            display = wine.name_of(folder / "panel.json") + ":range=legal"
            self.eotf("lut", "--from", display, "--1d", "-o", "a.cube")
            got, expected = (table((f / "a.cube").read_text()) for f in (self.here, self.there))
            np.testing.assert_allclose(got, expected, rtol=0, atol=1e-6)
            self.eotf("verify", "a.cube")
            self.linux("verify", self.here / "a.cube")
            self.refused(
                f"{folder.name}\\gone.json: cannot read", "show", display.replace("panel", "gone")
            )

    def test_a_drive_letter_is_not_taken_for_a_curve(self):
        self.refused("is not a display file", "show", wine.name_of(self.here / "readings.csv"))

    def test_a_name_may_be_longer_than_260_characters(self):
        folder = self.here.joinpath(*["d" * 100] * 3)
        folder.mkdir(parents=True)
        self.eotf("lut", *T, "--size", "5", "-o", wine.name_of(folder / "a.cube"))
        self.assertEqual(os.listdir(folder), ["a.cube"])

    def test_wildcards_are_expanded_and_frames_found_in_any_case(self):
        for name in ("a.cube", "b.cube"):
            shutil.copy(STORED / "crt.cube", self.here / name)
        checked = json.dumps(json.loads(self.cmd("eotf verify --json *.cube").stdout))
        self.assertEqual(set(re.findall(r"\w\.cube", checked)), {"a.cube", "b.cube"})
        shutil.copy(STORED / "shown.png", self.here / "SHOT.07.PNG")
        self.eotf("apply", *T, "shot.##.png", "out.##.png")
        self.assertTrue((self.here / "out.07.png").exists())

    def test_a_name_that_windows_forbids_is_refused(self):
        for name in ("shot:1.cube", "why?.cube"):
            self.refused("has one of", "lut", *T, "-o", name)
        (self.here / "a.cube").mkdir()
        self.refused("it is a folder", "lut", *T, "-o", "a.cube")

    def test_printed_commands_run_in_cmd(self):
        (self.here / "Bob's & co (2)").mkdir()
        self.eotf("fit", "readings.csv", "-o", "Bob's & co (2)\\a,b.json", "--report", "a.html")
        page = html.unescape((self.here / "a.html").read_text())
        lines = re.findall(r">(eotf lut [^<]*)<", page)
        self.assertEqual(len(lines), 2)
        for line in lines:
            self.cmd(line)
        self.assertLessEqual({"correction.cube", "greys.cube"}, set(os.listdir(self.here)))

    def test_names_are_quoted_so_that_powershell_expands_nothing(self):
        for name, word in (
            ("a.cube", '"--lut=a.cube"'),
            (".\\it's.cube", '"--lut=.\\it\'s.cube"'),
            ("it's $5.cube", "'--lut=it''s $5.cube'"),
        ):
            done = self.eotf("lut", *T, "--size", "5", "--for", "mpv", "-o", name)
            self.assertIn(f" {word} ", (done.stdout + done.stderr).decode())


class Streams(Case):
    def between_pipes(self, mode, data, code):
        source = Path(__file__).with_name("windows_pipes.c")
        parent = self.here / "pipes.exe"
        subprocess.run(["x86_64-w64-mingw32-gcc-posix", source, "-o", parent], check=True)
        return self.ended(wine.run(parent, mode, f"eotf apply {' '.join(T)} - -", input=data), code)

    def test_pipes_and_redirections_keep_every_byte(self):
        expected = self.linux("apply", *T, "-", "-", input=self.clip()).stdout
        self.assertEqual(self.between_pipes("whole", self.clip(), 0).stdout, expected)
        (self.here / "in.y4m").write_bytes(self.clip())
        self.cmd(f"eotf apply {' '.join(T)} - - < in.y4m > out.y4m")
        self.assertEqual((self.here / "out.y4m").read_bytes(), expected)

    def test_a_closed_output_ends_the_wait_for_input(self):
        done = self.between_pipes("stalled", self.clip(frames=1), 3)
        self.assertIn(b"has closed the pipe", done.stderr)

    def test_nul_is_written_into(self):
        (self.here / "in.y4m").write_bytes(self.clip())
        before = self.contents()
        self.eotf("apply", *T, "in.y4m", "NUL")
        self.assertEqual(self.contents(), before)

    def test_a_console_shows_unicode_on_both_streams(self):
        for words, code, text in (
            (["show", "srgb"], 0, "100 cd/m²"),
            (["verify", "Écran-Ж.cube"], 2, "eotf: Écran-Ж.cube: cannot read"),
            (["apply", *T, "a.png", "-"], 2, "standard output is a terminal"),
        ):
            line = " ".join(["chcp 437 & eotf", *words])
            ended, shown = wine.on_console("cmd", "/c", line, cwd=self.here)
            self.assertIn(text, shown)
            self.assertEqual(ended, code)

    def test_values_can_be_typed_until_ctrl_z(self):
        dialogue = [("Ctrl-Z", "0.5\r"), ("0.25 0.25 0.25", "\x1a\r")]
        words = ["eval", "--from", "gamma2:black=0", "--to", "linear"]
        ended, shown = wine.on_console(wine.program, *words, cwd=self.here, dialogue=dialogue)
        self.assertEqual(ended, 0, shown)


class Safety(Case):
    def setUp(self):
        super().setUp()
        self.old = self.here / "old.y4m"
        self.old.write_bytes(self.clip(frames=1))

    def test_a_file_is_replaced_only_by_a_whole_one(self):
        self.refused("frame", "apply", *T, "-", "old.y4m", input=self.clip()[:-9])
        self.eotf("apply", *T, "-", "old.y4m", input=self.clip())
        expected = self.linux("apply", *T, "-", "-", input=self.clip()).stdout
        self.assertEqual(self.old.read_bytes(), expected)

    def test_the_input_is_not_replaced_under_another_name(self):
        os.link(self.old, self.here / "link.y4m")
        for name in ("OLD.Y4M", wine.name_of(self.old), "link.y4m"):
            self.refused("is the input", "apply", *T, "old.y4m", name)
        done = self.cmd("eotf apply --from crt --to srgb - old.y4m < old.y4m", code=2)
        self.assertIn(b"is the input", done.stderr)

    def test_a_file_that_is_read_only_or_open_elsewhere_is_kept(self):
        self.cmd("eotf pattern pluge -o old.y4m >> old.y4m 2> said.txt", code=2)
        self.assertIn("another program has it open", (self.here / "said.txt").read_text())
        self.assertEqual(self.old.read_bytes(), self.clip(frames=1))
        self.old.chmod(0o444)
        self.refused("it is read-only", "pattern", "pluge", "-o", "old.y4m")

    def test_ctrl_c_leaves_the_old_file_and_no_other(self):
        before = self.contents()
        words = ["apply", *T, "-", "old.y4m"]
        streams = {"stdin": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        with wine.start(wine.program, *words, cwd=self.here, **streams) as child:
            child.stdin.write(self.clip())
            child.stdin.flush()
            deadline = time.monotonic() + PATIENCE
            while not list(self.here.glob("*.part")):
                self.assertLess(time.monotonic(), deadline)
                time.sleep(0.05)
            # Wine makes a Ctrl-C event of it.
            child.send_signal(signal.SIGINT)
            self.assertEqual(child.wait(PATIENCE), 0xC000013A & 0xFF)
        self.assertEqual(self.contents(), before)


if __name__ == "__main__":
    unittest.main()

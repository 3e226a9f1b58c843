"""Pictures from the command line and from Python, and the luma device."""

import re
import struct
import sys
import textwrap
import zlib

import pytest
from PIL import Image

from support.harness import SOURCE, eventually, fails, needs_plain_library, run, section
from support.signs import columns_of, lit_columns, sign

ARROW = ["..#..", ".###.", "#.#.#", "..#.."]
COLOURS = {"#": (255, 255, 255, 255), ".": (0, 0, 0, 255), " ": (255, 255, 255, 0),
           "r": (200, 0, 0, 255), "b": (0, 0, 128, 255), "g": (127, 127, 127, 255)}
SIGN = sign("region.icon = 25-32 rows 9-16", chain="4x2")


def picture(*rows):
    image = Image.new("RGBA", (len(rows[0]), len(rows)))
    image.putdata([COLOURS[dot] for row in rows for dot in row])
    return image


def python(system, code, **arguments):
    return run(sys.executable, "-c", "import ledpanel, sys\n" + textwrap.dedent(code),
               env={**system.environment, "LEDPANEL_BUS": "user"}, **arguments)


@pytest.fixture(params=["ledpanelctl", pytest.param("python", marks=needs_plain_library)])
def show(request, system):
    """Shows a file through either client, and returns what it said."""
    def show(path, status=0, **options):
        if request.param == "python":
            return python(system, "from PIL import Image\n"
                          f"ledpanel.Panel().image(Image.open({str(path)!r}), **{options})",
                          status=status).stderr
        return system.ctl("image", path, *(f"--{name}" + f"={value}" * (value is not True)
                                           for name, value in options.items()),
                          status=status).stderr
    return show


def gif(width, height, *patches):
    """Each patch is (left, top, rows, centiseconds, disposal). A space is transparent."""
    data = b"GIF89a" + struct.pack("<HHBBB", width, height, 0x81, 0, 0)
    data += bytes([0] * 3 + [255] * 3 + [0] * 6)
    for left, top, rows, delay, disposal in patches:
        # With a code size of 7, each pixel is one byte, and a clear code keeps it that way.
        pixels = b"".join(bytes([128, ".# ".find(dot) % 128])
                          for dot in "".join(rows)) + b"\x81"
        data += b"\x21\xf9\x04" + struct.pack("<BHBB", disposal << 2 | 1, delay, 2, 0)
        data += b"," + struct.pack("<HHHHBB", left, top, len(rows[0]), len(rows), 0, 7)
        data += bytes([len(pixels)]) + pixels + b"\0"
    return data + b";"


def saved(system, data, name="picture"):
    (path := system.directory / name).write_bytes(data)
    return path


@pytest.mark.parametrize("mode, suffix", [("1", "png"), ("L", "png"), ("P", "png"), ("RGB", "png"),
                                          ("RGBA", "png"), ("P", "gif")])
def test_a_picture_is_aligned_like_text(system, show, mode, suffix):
    panel = system.start(SIGN)
    picture(*ARROW).convert(mode).save(path := system.directory / f"a.{suffix}")
    show(path)
    assert lit_columns(panel) == [column << 6 for column in columns_of(*ARROW)]
    system.ctl("clear")
    show(path, region="Icon", align="right")
    assert lit_columns(panel) == [0] * 27 + [column << 10 for column in columns_of(*ARROW)]
    assert panel.layers() == ["icon"]


def test_bright_pixels_are_lit_and_transparent_ones_never_are(system, show):
    panel = system.start(sign())
    picture("#. rbg#").save(path := system.directory / "a.png")
    show(path)
    assert lit_columns(panel) == [8, 0, 0, 8, 8, 0, 8]
    show(path, invert=True)
    assert lit_columns(panel) == [0, 8, 0, 8, 8, 8]


def saved_layer(system, state):
    system.stop()
    return dict(field.split("=") for field in state.read_text().splitlines()[-1].split()[1:])


def test_a_gif_is_composed_of_its_patches_and_keeps_their_times(system, state, show):
    system.start(sign("region.r = 1-4 rows 1-2"))
    show(saved(system, gif(4, 2, (0, 0, ["#   ", "   #"], 5, 1), (1, 0, ["#", "#"], 0, 3),
                           (2, 0, ["##", "# "], 300, 2), (0, 0, [".#"], 2, 1))), region="r")
    layer = saved_layer(system, state)
    assert layer["masks"] == "1,0,0,2," "1,3,0,2," "1,0,3,3," "0,1,0,0"
    assert layer["frame-times"] == "50,100,3000,20"
    system.start()
    assert saved_layer(system, state)["frame-times"] == "50,100,3000,20"


def test_a_gif_can_be_played_once_at_another_speed(system):
    panel = system.start(sign())
    path = saved(system, gif(1, 8, (0, 0, ["#"], 60000, 1), (0, 1, ["#"], 60000, 1)))
    assert "--overflow once" in system.ctl("image", path, "--wait", status=2).stderr
    with path.open() as file:
        system.ctl("image", "-", "--frame", "10ms", "--overflow", "once", "--wait", stdin=file)
    eventually(lambda: panel.layers() == [])
    system.ctl("image", saved(system, gif(1, 8, (0, 0, ["#"], 0, 1))), "--frame", "1s")
    assert lit_columns(panel) == [1]


def png_of_size(width, height, depth=8, is_interlaced=False, data=b"\0\xff"):
    def chunk(data):
        return struct.pack(">I", len(data) - 4) + data + struct.pack(">I", zlib.crc32(data))
    header = struct.pack(">IIB3x?", width, height, depth, is_interlaced)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + header)
            + chunk(b"IDAT" + zlib.compress(data)) + chunk(b"IEND"))


# The first column and row of each pass, and the steps between them, from the PNG specification.
ADAM7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
         (0, 1, 1, 2)]


@pytest.mark.parametrize("passes", [[(0, 0, 1, 1)], ADAM7], ids=["plain", "interlaced"])
def test_a_picture_with_16_bits_of_grey(system, show, passes):
    panel, rows = system.start(sign()), [*ARROW, *reversed(ARROW)]
    data = b"".join(
        b"\0" + b"".join(b"\x90\0" if dot == "#" else b"\x70\0" for dot in row[x::across])
        for x, y, across, down in passes for row in rows[y::down])
    show(saved(system, png_of_size(5, 8, 16, passes == ADAM7, data)))
    assert lit_columns(panel) == columns_of(*rows)


DOT = (0, 0, ["#"], 5, 1)


@pytest.mark.parametrize("data, options, message", [
    (png_of_size(33, 16), {}, "33x16 pixels, but"), (png_of_size(8, 17), {}, "32x16"),
    (png_of_size(9, 8), {"region": "icon"}, "8x8"), (gif(9000, 9000, DOT), {}, "9000x9000"),
    (gif(1, 1, *[DOT] * 257), {}, "more than 256 frames"),
    (png_of_size(1, 1), {"region": "none"}, "region 'none'; it has icon")], ids=range(6))
def test_a_picture_that_is_too_large_is_refused(system, show, data, options, message):
    panel = system.start(SIGN)
    assert message in show(saved(system, data), status=1, **options)
    assert panel.layers() == []
    show(saved(system, gif(32, 16, *[DOT] * 256)))


@pytest.mark.parametrize("data, message", [
    (b"", "not a PNG or GIF"), (b"\xff\xd8\xff\xe0", "not a PNG or GIF"),
    (png_of_size(1, 1)[:20], "PNG is damaged"), (png_of_size(2, 2), "PNG is damaged"),
    (png_of_size(900000, 900000), "900000x900000"), (b"GIF89a", "GIF is damaged"),
    (png_of_size(1, 1).replace(b"IDATx", b"IDATy"), "PNG is damaged"),
    (gif(1, 1, DOT)[:-4], "GIF is damaged"), (gif(1, 1), "GIF is damaged"),
    (gif(0, 1, DOT), "no pixels"), (gif(1, 1, (1, 0, ["#"], 5, 1)), "outside the picture"),
    (gif(1, 1, (0, 1, ["#"], 5, 1)), "outside the picture"),
    (gif(1, 1, (0, 0, [""], 5, 2)), "GIF is damaged"),
    (gif(1, 1, (0, 0, ["?"], 5, 1)), "not in its palette"),
    (gif(1, 1, DOT) + bytes(4 << 20), "larger than 4 MiB")], ids=range(15))
def test_a_damaged_picture_is_refused(system, data, message):
    panel = system.start(SIGN)
    assert message in system.ctl("image", saved(system, data), status=1).stderr
    assert panel.layers() == []


def test_a_picture_needs_a_file_and_a_matrix(system, show):
    system.start(sign())
    assert "No such file" in show("/nowhere.png", status=1)
    system.reload(section("aip1640"))
    assert "only a matrix" in show(saved(system, png_of_size(1, 1)), status=1)


@pytest.mark.parametrize("times", ["10", "10,10,10", "10,9", "10,", "a", ",".join(["10"] * 257)],
                         ids=range(6))
def test_each_frame_needs_a_valid_time(system, times):
    with fails("InvalidArgument", "frame-times"):
        system.start(sign()).ShowFrames([[1], [2]], frame_times=times)


# Each picture that luma would send to a MAX7219 is compared with what the model shows.
WITH_LUMA = """
    from ledpanel.luma import device
    from luma.core.legacy import show_message
    from luma.core.legacy.font import CP437_FONT, proportional
    from luma.core.render import canvas
    from luma.core.virtual import viewport

    panel, seen = ledpanel.Panel(), []

    class Checked(device):
        def display(self, image):
            super().display(image)
            image = self.preprocess(image)
            seen.append([sum(bool(image.getpixel((x, y))) << y for y in range(image.height))
                         for x in range(image.width)])
            assert panel.info().shown_segments == seen[-1]
"""


@needs_plain_library
def test_a_script_for_luma_runs_on_the_device(system):
    panel = system.start(sign("idle = text |", chain="4x2"))
    python(system, WITH_LUMA + """
    sign = Checked()
    assert (sign.size, sign.mode, sign.bounding_box) == ((32, 16), "1", (0, 0, 31, 15))
    with canvas(sign) as draw:
        draw.rectangle(sign.bounding_box, outline="white")
    assert seen[-1] == [0xFFFF] + [0x8001] * 30 + [0xFFFF]
    sign.hide()
    assert not any(panel.info().shown_segments)
    sign.show()
    assert panel.info().shown_segments == seen[-1]

    window = viewport(sign, 100, 16)
    with canvas(window) as draw:
        draw.point((40, 3), "white")
    window.set_position((38, 0))
    assert seen[-1][:4] == [0, 0, 8, 0]

    show_message(sign, "Hi", fill="white", font=proportional(CP437_FONT), scroll_delay=0)
    assert len({tuple(picture) for picture in seen}) > 40
    for level, brightness in [(0, 0), (0x70, 7), (255, 15)]:
        sign.contrast(level)
        assert panel.brightness == brightness
    sign.clear()
    assert not any(seen[-1])
    assert Checked(rotate=1, layer="turned").size == (16, 32)
    """)
    assert panel.layers() == [] and lit_columns(panel) == [0x3FFF] * 2


@needs_plain_library
@pytest.mark.parametrize("ending, stays", [("", False), ("icon.persist = True", True),
                                           ("import os; os._exit(0)", False)])
def test_a_luma_picture_in_a_region_ends_with_its_program_unless_it_persists(system, ending, stays):
    panel = system.start(SIGN)
    python(system, WITH_LUMA + f"""
    icon = device(region="icon")
    with canvas(icon) as draw:
        draw.point((7, 7), "white")
    assert icon.size == (8, 8) and panel.info().shown_segments[31] == 0x8000
    {ending}
    """)
    eventually(lambda: [layer[5] for layer in panel["Layers"]] == [False] * stays)


@needs_plain_library
def test_a_luma_device_leaves_the_picture_of_another_and_ignores_an_offline_panel(system):
    panel = system.start(sign())
    panel.ShowSegments([1], layer="luma")
    python(system, "import ledpanel.luma; ledpanel.luma.device()")
    assert panel.layers() == ["luma"]
    panel.Inject("vanish", 0)
    said = python(system, """
    import ledpanel.luma
    sign = ledpanel.luma.device()
    sign.clear()
    sign.contrast(16)
    sign.contrast(256)""", status=1).stderr
    assert "contrast 256 is out of range" in said
    assert (panel["State"], panel["Brightness"], panel.layers()) == ("offline", 1, [])


@needs_plain_library
def test_a_file_name_is_not_an_image(system):
    system.start(sign())
    assert "Image.open()" in python(system, "ledpanel.Panel().image('a.png')", status=1).stderr


@needs_plain_library
def test_the_package_imports_neither_pillow_nor_luma(system):
    assert python(system, "print({'PIL', 'luma'} & set(sys.modules))").stdout == "set()\n"


@needs_plain_library
def test_the_luma_script_of_the_manual(system):
    panel = system.start(sign())
    python(system, re.search(r"<!-- luma -->\n```python\n(.*?)```",
                             (SOURCE / "docs/signs.md").read_text(), re.S)[1])
    assert panel["Brightness"] == 2 and panel["Wire"]["frames"] > 32

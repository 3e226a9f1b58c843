"""A scrolling sign for luma.led_matrix. Each transfer adds a byte to BENCH_BUS.

Usage: luma-sign.py one-row|two-rows TEXT
"""

import itertools
import os
import sys
import time

from luma.core.legacy import show_message, text, textsize
from luma.core.legacy.font import CP437_FONT, proportional
from luma.led_matrix.device import max7219
from PIL import Image, ImageDraw

FONT = proportional(CP437_FONT)


class Bus:
    descriptor = os.open(os.environ["BENCH_BUS"], os.O_WRONLY | os.O_APPEND)

    def data(self, _):
        os.write(self.descriptor, b"\0")


def draw(message, width):
    image = Image.new("1", (width, 8))
    text(ImageDraw.Draw(image), (0, 0), message, fill="white", font=FONT)
    return image


def show_one_row(message):
    sign = max7219(Bus(), cascaded=4, block_orientation=-90, rotate=2)
    while True:
        show_message(sign, message, fill="white", font=FONT, scroll_delay=0.02)


def show_two_rows(message):
    """To be as quick as possible, this draws the ticker once, and the clock once a second."""
    sign = max7219(Bus(), width=64, height=16, block_orientation=-90, rotate=2)
    ticker, picture = draw(message, textsize(message, FONT)[0]), Image.new("1", sign.size)
    shown_time = None
    for x in itertools.cycle(range(ticker.width - sign.width)):
        if (now := time.strftime("%H:%M:%S")) != shown_time:
            picture.paste(draw(shown_time := now, sign.width), (0, 0))
        picture.paste(ticker, (-x, 8))
        sign.display(picture)
        time.sleep(0.02)


{"one-row": show_one_row, "two-rows": show_two_rows}[sys.argv[1]](sys.argv[2])

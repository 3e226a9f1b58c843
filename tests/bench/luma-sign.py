"""A 32x8 sign as luma.led_matrix's users write it. Each transfer adds a byte to BENCH_BUS."""

import os
import sys

from luma.core.legacy import show_message
from luma.core.legacy.font import CP437_FONT, proportional
from luma.led_matrix.device import max7219


class Bus:
    descriptor = os.open(os.environ["BENCH_BUS"], os.O_WRONLY | os.O_APPEND)

    def data(self, _):
        os.write(self.descriptor, b"\0")


sign = max7219(Bus(), cascaded=4, block_orientation=-90, rotate=2)
while True:
    show_message(sign, sys.argv[1], fill="white", font=proportional(CP437_FONT), scroll_delay=0.02)

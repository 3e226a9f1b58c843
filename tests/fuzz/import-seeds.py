"""Writes a source of each format into a directory, for the fuzzer to start from."""

import gzip
import pathlib
import sys

from support.trees import GXL, LISTS, SM1, blob, i2c, spi

DIGITS = """linux,keymap = <0x01020074>; digits { digit@0 { reg = <0>; segments = <1 0 1 1>; }; };
    leds { a { reg = <4 0>; function = "wlan"; }; };"""
OPENVFD = """vfd { openvfd_gpio_clk = <&gpio 65 0>; openvfd_gpio_dat = <&gpio 2 0>;
    openvfd_display_type = <0x03000001>; openvfd_chars = [00 04 03 02 01]; };"""

for number, seed in enumerate([
    blob(GXL + spi("fd628", LISTS)), blob(i2c("fd650", DIGITS), overlay=True), blob(SM1 + OPENVFD),
    gzip.compress(blob(SM1 + "a { clk_pin = <&gpio 1 0>; dat_pin = <&gpio 2 0>; };")),
    b"GPIOs 10-110, x, banks:\n gpio-30 (fd655_dev ) out hi\n gpio-33 (a|vfd_clk) out hi\n",
    b"vfd_gpio_clk='0,65,0'\nvfd_gpio_dat='0,64,0'\nvfd_gpio_stb='1,1,0'\nfunctions='play'\n"
    b"options openvfd vfd_chars=0,1,2,3,4 vfd_dot_bits=0,1,2,3,4,5,6 vfd_display_type=1,0,1,0\n",
]):
    pathlib.Path(sys.argv[1], f"seed-{number}").write_bytes(seed)

"""Device trees of fictional boxes."""

import subprocess

AMLOGIC = """
    pinctrl@40 { compatible = "amlogic,meson-%s-periphs-pinctrl";
        gpio: bank@40 { gpio-controller; #gpio-cells = <2>; gpio-ranges = <1 0 0 %d>; }; };
    pinctrl@14 { compatible = "amlogic,meson-gxl-aobus-pinctrl";
        gpio_ao: bank@14 { gpio-controller; #gpio-cells = <2>; }; };
"""
GXL, SM1 = AMLOGIC % ("gxl", 100), AMLOGIC % ("g12a", 86)


def spi(chip, body, more=""):
    return f"""spi {{ compatible = "spi-gpio"; sck-gpios = <&gpio 65 0>; mosi-gpios = <&gpio 64 0>;
        cs-gpios = <&gpio_ao 4 1>; {more} display@0 {{ compatible = "{chip}"; reg = <0>;
        {body} }}; }};"""


def i2c(chip, body, more=""):
    return f"""i2c {{ compatible = "i2c-gpio"; scl-gpios = <&gpio 3 6>; sda-gpios = <&gpio 4 6>;
        {more} display@24 {{ compatible = "{chip}"; reg = <0x24>; {body} }}; }};"""


LISTS = """tm16xx,digits = [04 03 02 01]; tm16xx,segment-mapping = [00 01 02 03 04 05 06];
    led@0,4 { reg = <0 4>; function = "colon"; }; led@0,5 { reg = <0 5>; function = "lan"; };"""


def blob(nodes, overlay=False):
    source = "/dts-v1/; " + ("/plugin/; &{/}" if overlay else "/") + "{" + nodes + "};"
    return subprocess.run(["dtc", "-q", "-O", "dtb"], input=source.encode(), check=True,
                          stdout=subprocess.PIPE).stdout


def write_directory(directory, nodes):
    """As the kernel shows a tree: a directory for each node, and a file for each property."""
    def ask(*words):
        return subprocess.run(["fdtget", *words], check=True, stdout=subprocess.PIPE,
                              text=True).stdout.split()

    def write(node):
        (directory / node[1:]).mkdir(parents=True, exist_ok=True)
        for name in ask("-p", path, node):
            (directory / node[1:] / name).write_bytes(
                bytes(int(byte, 16) for byte in ask("-t", "bx", path, node, name)))
        for child in ask("-l", path, node):
            write(f"{node.rstrip('/')}/{child}")

    directory.mkdir(parents=True)
    path = directory.parent / "fdt"
    path.write_bytes(blob(nodes))
    write("/")

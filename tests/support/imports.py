"""Sources for import, and a parser for the sections that it prints."""

OPHUB = "usr/share/openvfd/conf"


def vfd(clk=64, chars="0,1,2,3,4", bank=0, controller=6, more=""):
    return (f"vfd_gpio_clk='{bank},{clk},0'\nvfd_gpio_dat='{bank},{clk - 1},0'\n"
            f"vfd_gpio_stb='{bank},2,0'\nvfd_chars='{chars}'\nvfd_dot_bits='0,1,2,3,4,5,6'\n"
            f"vfd_display_type='0,0,0,{controller}'\n{more}")


def keys_of(text):
    return dict(line.split(" #")[0].strip().split(" = ") for line in text.splitlines()
                if " = " in line and not line.startswith("#"))


def running_chip(root, label, count):
    directory = root / "sys/class/gpio/gpiochip400"
    directory.mkdir(parents=True)
    (directory / "label").write_text(label + "\n")
    (directory / "ngpio").write_text(f"{count}\n")

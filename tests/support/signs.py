"""Signs, fonts for them, and what their models show."""

from support.harness import section

DEJAVU = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
MISAKI = "/usr/share/fonts/truetype/misaki/misaki_gothic.ttf"
TERMINUS = "/usr/share/fonts/opentype/terminus/terminus-normal.otb"
X11_FONTS = "/usr/share/fonts/X11/misc"


def sign(*settings, chain="4", **arguments):
    return section("max7219-32x8", f"chain = {chain}", *settings, **arguments)


def columns_of(*rows):
    return [sum(1 << y for y, row in enumerate(rows) if row[x] == "#") for x in range(len(rows[0]))]


def lit_columns(panel):
    """The model's columns, without the blank ones on the right."""
    columns = list(panel["ShownSegments"])
    while columns and not columns[-1]:
        columns.pop()
    return columns


def bdf(glyphs, descent=1):
    """A font file in which each character has the given rows, of up to eight dots."""
    height = len(next(iter(glyphs.values())))
    lines = ["STARTFONT 2.1", "FONT test", f"SIZE {height} 72 72",
             f"FONTBOUNDINGBOX 8 {height} 0 {-descent}", "STARTPROPERTIES 4",
             'CHARSET_REGISTRY "ISO10646"', 'CHARSET_ENCODING "1"',
             f"FONT_ASCENT {height - descent}", f"FONT_DESCENT {descent}", "ENDPROPERTIES",
             f"CHARS {len(glyphs)}"]
    for character, rows in glyphs.items():
        lines += [f"STARTCHAR c{ord(character)}", f"ENCODING {ord(character)}", "SWIDTH 1000 0",
                  "DWIDTH 8 0", f"BBX 8 {height} 0 {-descent}", "BITMAP",
                  *(f"{int(row.ljust(8, '.').translate({35: '1', 46: '0'}), 2):02X}"
                    for row in rows), "ENDCHAR"]
    return "\n".join([*lines, "ENDFONT", ""])

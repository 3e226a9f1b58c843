// SPDX-License-Identifier: MIT
#include "watch/watch.h"

#include "common/utf8.h"

#define MARGIN "  "
#define RESET "\033[0m"
#define GLASS 16 /* an index into the 256-colour palette */
#define UNLIT 235
#define SIGN_LINES_MAX 20 /* This leaves room for the labels on a terminal with 24 lines. */

/* Each letter is a pixel of one segment; two rows of pixels make a row of characters. */
struct digit_art {
    const char *segments; /* the letter of each bit, from bit 0 */
    const char *rows[16];
};

// clang-format off
static const struct digit_art large_seven = {"abcdefg.", {
    "         ",
    "  aaaa   ",
    " f    b  ",
    " f    b  ",
    " f    b :",
    " f    b  ",
    "  gggg   ",
    " e    c  ",
    " e    c :",
    " e    c  ",
    " e    c  ",
    "  dddd  .",
}};

static const struct digit_art small_seven = {"abcdefg.", {
    "       ",
    "  aa   ",
    " f  b  ",
    " f  b :",
    "  gg   ",
    " e  c :",
    " e  c  ",
    "  dd  .",
}};

static const struct digit_art fourteen = {"abcdefgGhijklm.", {
    "            ",
    "  aaaaaaa   ",
    " f   i   b  ",
    " fh  i  jb  ",
    " f h i j b  ",
    " f h i j b :",
    " f  hij  b  ",
    "  ggg GGG   ",
    " e  klm  c  ",
    " e k l m c :",
    " e k l m c  ",
    " ek  l  mc  ",
    " e   l   c  ",
    "  ddddddd  .",
}};
// clang-format on

struct picture {
    const struct canvas *canvas;
    const struct ledpanel_info *info;
    const uint32_t *masks;
    const struct digit_art *art; /* NULL for a matrix, whose cells are columns of dots */
    int lit_colour;
};

static uint32_t bit_in_digit(const struct digit_art *art, unsigned x, unsigned y)
{
    const char *letter = art->rows[y] ? strchr(art->segments, art->rows[y][x]) : NULL;

    if (letter)
        return BIT(letter - art->segments);
    return art->rows[y] && art->rows[y][x] == ':' ? LEDPANEL_COLON : 0;
}

static int pixel_colour(const struct picture *picture, unsigned cell, unsigned x, unsigned y)
{
    uint32_t bit = picture->art              ? bit_in_digit(picture->art, x, y)
                   : y < picture->info->rows ? BIT(y)
                                             : 0;

    if (picture->masks[cell] & bit)
        return picture->lit_colour;
    return picture->info->wired.masks[cell] & bit ? UNLIT : GLASS;
}

static void draw_pixels(const struct picture *picture, int upper, int lower)
{
    static const char *const blocks[] = {" ", "▀", "▄", "█"};
    FILE *out = picture->canvas->out;

    if (!picture->canvas->colour)
        fputs(blocks[(upper == picture->lit_colour) + 2 * (lower == picture->lit_colour)], out);
    else if (upper == lower)
        fprintf(out, "\033[48;5;%dm ", lower);
    else
        fprintf(out, "\033[38;5;%d;48;5;%dm▀", upper, lower);
}

static unsigned room_of(const struct canvas *canvas)
{
    return MAX(canvas->width, 20) - 4;
}

/* Items that do not fit side by side continue in further bands. Returns how many each band has. */
static unsigned fit_in_bands(unsigned count, unsigned most)
{
    return howmany(count, MAX(howmany(count, most), 1));
}

static void draw_cells(const struct picture *picture, unsigned width, unsigned height)
{
    const struct canvas *canvas = picture->canvas;
    unsigned n_cells = picture->info->digits, most = MAX(room_of(canvas) / MAX(width, 1), 1);
    unsigned per_band = fit_in_bands(n_cells, most);

    for (unsigned first = 0; first < n_cells; first += per_band) {
        for (unsigned y = 0; y <= height; y += 2) {
            fputs(MARGIN, canvas->out);
            for (unsigned cell = first; cell < MIN(first + per_band, n_cells); cell++)
                for (unsigned x = 0; x < width; x++)
                    draw_pixels(picture, pixel_colour(picture, cell, x, y),
                                pixel_colour(picture, cell, x, y + 1));
            draw_pixels(picture, GLASS, GLASS);
            fputs(canvas->colour ? RESET "\n" : "\n", canvas->out);
        }
    }
}

static void draw_digits(struct picture *picture)
{
    bool large_fits = picture->info->digits * strlen(*large_seven.rows) <= room_of(picture->canvas);
    unsigned height = 1;

    picture->art = streq(picture->info->kind, "14-segment") ? &fourteen
                   : large_fits                             ? &large_seven
                                                            : &small_seven;
    while (picture->art->rows[height])
        height++;
    draw_cells(picture, (unsigned)strlen(*picture->art->rows), height);
}

static void draw_round_dots(const struct picture *picture)
{
    const struct canvas *canvas = picture->canvas;

    for (unsigned y = 0; y < picture->info->rows; y++) {
        fputs(MARGIN, canvas->out);
        for (unsigned x = 0; x < picture->info->digits; x++) {
            int colour = pixel_colour(picture, x, 0, y);

            if (canvas->colour)
                fprintf(canvas->out, "\033[38;5;%d;48;5;%dm ●", colour, GLASS);
            else
                fputs(colour == picture->lit_colour ? " ●" : " ·", canvas->out);
        }
        fputs(canvas->colour ? " " RESET "\n" : "\n", canvas->out);
    }
}

/* A Braille pattern has two columns of four dots, so even the largest sign fits a terminal. */
static void draw_braille(const struct picture *picture)
{
    static const uint8_t dots[2][4] = {{0x01, 0x02, 0x04, 0x40}, {0x08, 0x10, 0x20, 0x80}};
    const struct canvas *canvas = picture->canvas;
    unsigned n_columns = picture->info->digits;
    unsigned per_band = 2 * fit_in_bands(howmany(n_columns, 2), room_of(canvas));

    for (unsigned first = 0; first < n_columns; first += per_band) {
        for (unsigned top = 0; top < picture->info->rows; top += 4) {
            fputs(MARGIN, canvas->out);
            if (canvas->colour)
                fprintf(canvas->out, "\033[38;5;%d;48;5;%dm", picture->lit_colour, GLASS);
            for (unsigned x = first; x < MIN(first + per_band, n_columns); x += 2) {
                uint32_t character = 0x2800;
                char bytes[4];

                for (unsigned i = 0; i < 2 && x + i < n_columns; i++)
                    FOR_EACH_BIT (y, picture->masks[x + i] >> top & 0xF)
                        character |= dots[i][y];
                fwrite(bytes, 1, utf8_encode(character, bytes), canvas->out);
            }
            fputs(canvas->colour ? RESET "\n" : "\n", canvas->out);
        }
        fputc('\n', canvas->out);
    }
}

static void draw_matrix(const struct picture *picture)
{
    unsigned n_columns = picture->info->digits, room = room_of(picture->canvas);

    if (2 * n_columns <= room && picture->info->rows <= SIGN_LINES_MAX)
        draw_round_dots(picture);
    else if (howmany(n_columns, room) * (picture->info->rows / 2 + 1) <= SIGN_LINES_MAX)
        draw_cells(picture, 1, picture->info->rows);
    else
        draw_braille(picture);
}

/* Labels are laid out like words, and wrap at the edge of the terminal. */
struct labels {
    const struct canvas *canvas;
    size_t column;
};

static void add_label(struct labels *labels, const char *prefix, const char *name, bool active)
{
    size_t width = strlen(MARGIN) + strlen(prefix) + strlen(name);
    FILE *out = labels->canvas->out;

    if (labels->column > 0 && labels->column + width >= labels->canvas->width) {
        fputc('\n', out);
        labels->column = 0;
    }
    labels->column += width;
    fputs(MARGIN, out);
    fputs(!labels->canvas->colour ? "" : active ? "\033[1;38;5;214m" : "\033[38;5;245m", out);
    fprint_clean(out, "%s%s", prefix, name);
    fputs(labels->canvas->colour ? RESET : "", out);
}

static void end_labels(struct labels *labels)
{
    fputs(labels->column > 0 ? "\n" : "", labels->canvas->out);
    labels->column = 0;
}

static void draw_outputs(struct labels *labels, const struct ledpanel_info *info)
{
    const struct ledpanel_items *lit = info->simulated ? &info->shown_indicators : &info->lit;

    for (size_t i = 0; i < info->indicators.count; i++) {
        const char *name = info->indicators.items[i].name;
        _cleanup_free_ char *setting = xasprintf("indicator.%s", name);
        /* An indicator on a GPIO line does not depend on the display. */
        bool on = (info->enabled || find_item(&info->lines, setting)) && find_item(lit, name);

        add_label(labels, on ? "● " : "○ ", name, on);
    }
    /* For a board whose wiring is still unknown, only the lit LEDs can be listed. */
    for (size_t i = 0; i < info->shown_leds.count && info->digits + info->indicators.count == 0;
         i++)
        add_label(labels, "● ", info->shown_leds.items[i].name, true);
    for (size_t i = 0; i < info->pwms.count; i++) {
        const struct ledpanel_item *pwm = &info->pwms.items[i];
        _cleanup_free_ char *text = xasprintf("%s %u/63", pwm->name, pwm->number);

        add_label(labels, "", text, pwm->number > 0);
    }
    end_labels(labels);
}

static void draw_inputs(struct labels *labels, const struct ledpanel_info *info)
{
    bool hotkeys = labels->canvas->hotkeys && info->simulated;

    for (size_t i = 0; i < info->keys.count + info->switches.count; i++) {
        bool is_key = i < info->keys.count;
        const struct ledpanel_item *item =
            is_key ? &info->keys.items[i] : &info->switches.items[i - info->keys.count];
        bool active = is_key ? find_item(&info->pressed, item->name) != NULL : item->number;
        char prefix[] = "[ ] ";

        prefix[1] = (char)(hotkeys && i < strlen(HOTKEYS) ? HOTKEYS[i] : active ? 'x' : ' ');
        add_label(labels, prefix, item->name, active);
    }
    for (size_t i = 0; i < info->encoders.count; i++)
        add_label(labels,
                  !hotkeys || i > 1 ? "( ) "
                  : i == 0          ? "(←→) "
                                    : "(↓↑) ",
                  info->encoders.items[i].name, false);
    end_labels(labels);
}

void draw_panel(const struct canvas *canvas, const struct ledpanel_info *info)
{
    static const int reds[] = {88, 124, 160, 196};
    const struct ledpanel_masks *shown = info->simulated ? &info->shown_segments : &info->segments;
    _cleanup_free_ uint32_t *masks = NEW(uint32_t, info->digits);
    struct picture picture = {canvas, info, masks, NULL, 0};
    struct labels labels = {canvas, 0};

    picture.lit_colour = reds[MIN(howmany(info->brightness * 3, MAX(info->max_brightness, 1)), 3)];
    for (size_t i = 0; i < MIN(info->digits, shown->count) && info->enabled; i++)
        masks[i] = shown->masks[i];

    if (streq(info->kind, "matrix"))
        draw_matrix(&picture);
    else if (info->digits > 0)
        draw_digits(&picture);
    draw_outputs(&labels, info);
    draw_inputs(&labels, info);
    if (*info->problem) {
        fprint_clean(canvas->out, MARGIN "Offline: %s", info->problem);
        fputc('\n', canvas->out);
    }
}

struct canvas canvas_on(FILE *out)
{
    const char *no_colour = getenv("NO_COLOR");

    return (struct canvas){.out = out,
                           .width = terminal_width(out),
                           .colour = isatty(fileno(out)) && !(no_colour && *no_colour)};
}

void draw_if_simulated(struct ledpanel *panel)
{
    _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;
    struct canvas canvas = canvas_on(stderr);

    if (ledpanel_get_info(panel, &info) == 0 && info->simulated)
        draw_panel(&canvas, info);
}

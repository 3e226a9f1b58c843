// SPDX-License-Identifier: MIT
#include "watch/watch.h"

#define MARGIN "  "
#define RESET "\033[0m"
#define GLASS 16 /* of the 256 colours */
#define UNLIT 235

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
    const struct digit_art *art;
    int lit_colour;
};

static int pixel_colour(const struct picture *picture, unsigned digit, unsigned x, unsigned y)
{
    const char *row = picture->art->rows[y];
    const char *letter = row ? strchr(picture->art->segments, row[x]) : NULL;
    uint32_t bit = letter ? BIT(letter - picture->art->segments) : 0;

    if (row && row[x] == ':')
        bit = LEDPANEL_COLON;
    if (picture->masks[digit] & bit)
        return picture->lit_colour;
    return picture->info->wired.masks[digit] & bit ? UNLIT : GLASS;
}

static void draw_pixels(const struct picture *picture, int upper, int lower)
{
    static const char *const blocks[] = {" ", "▀", "▄", "█"};

    if (!picture->canvas->colour)
        fputs(blocks[(upper == picture->lit_colour) + 2 * (lower == picture->lit_colour)], stdout);
    else if (upper == lower)
        printf("\033[48;5;%dm ", lower);
    else
        printf("\033[38;5;%d;48;5;%dm▀", upper, lower);
}

static void draw_digits(struct picture *picture)
{
    unsigned n_digits = picture->info->digits, room = MAX(picture->canvas->width, 20) - 4;

    picture->art = streq(picture->info->kind, "14-segment")         ? &fourteen
                   : n_digits * strlen(large_seven.rows[0]) <= room ? &large_seven
                                                                    : &small_seven;

    unsigned width = (unsigned)strlen(picture->art->rows[0]);
    unsigned per_line = howmany(n_digits, howmany(n_digits, room / width));
    for (unsigned first = 0; first < n_digits; first += per_line) {
        for (unsigned y = 0; y == 0 || picture->art->rows[y - 1]; y += 2) {
            fputs(MARGIN, stdout);
            for (unsigned digit = first; digit < MIN(first + per_line, n_digits); digit++)
                for (unsigned x = 0; x < width; x++)
                    draw_pixels(picture, pixel_colour(picture, digit, x, y),
                                pixel_colour(picture, digit, x, y + 1));
            draw_pixels(picture, GLASS, GLASS);
            puts(picture->canvas->colour ? RESET : "");
        }
    }
}

static void draw_matrix(const struct picture *picture)
{
    for (unsigned y = 0; y < picture->info->rows; y++) {
        fputs(MARGIN, stdout);
        for (unsigned x = 0; x < picture->info->digits; x++) {
            bool lit = picture->masks[x] & BIT(y);

            if (picture->canvas->colour)
                printf("\033[38;5;%d;48;5;%dm ●", lit ? picture->lit_colour : UNLIT, GLASS);
            else
                fputs(lit ? " ●" : " ·", stdout);
        }
        puts(picture->canvas->colour ? " " RESET : "");
    }
}

/* Labels run on like words, and wrap at the edge of the terminal. */
struct labels {
    const struct canvas *canvas;
    size_t column;
};

static void add_label(struct labels *labels, const char *prefix, const char *name, bool active)
{
    size_t width = strlen(MARGIN) + strlen(prefix) + strlen(name);

    if (labels->column > 0 && labels->column + width >= labels->canvas->width) {
        putchar('\n');
        labels->column = 0;
    }
    labels->column += width;
    fputs(MARGIN, stdout);
    fputs(!labels->canvas->colour ? "" : active ? "\033[1;38;5;214m" : "\033[38;5;245m", stdout);
    print_clean("%s%s", prefix, name);
    fputs(labels->canvas->colour ? RESET : "", stdout);
}

static void end_labels(struct labels *labels)
{
    fputs(labels->column > 0 ? "\n" : "", stdout);
    labels->column = 0;
}

static void draw_outputs(struct labels *labels, const struct ledpanel_info *info)
{
    const struct ledpanel_items *lit = info->simulated ? &info->shown_indicators : &info->lit;

    for (size_t i = 0; i < info->indicators.count; i++) {
        const char *name = info->indicators.items[i].name;
        bool on = info->enabled && find_item(lit, name);

        add_label(labels, on ? "● " : "○ ", name, on);
    }
    /* A board whose wiring is yet to be found has nothing to draw but its LEDs. */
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
                  !hotkeys ? "( ) "
                  : i == 0 ? "(←→) "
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
        print_line(MARGIN "Offline: %s", info->problem);
    }
}

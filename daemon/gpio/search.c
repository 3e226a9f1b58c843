// SPDX-License-Identifier: MIT
#include "gpio/gpiod.h"

#include <glob.h>

#include "common/alloc.h"
#include "common/parse.h"
#include "common/pi-header.h"

struct search {
    const struct gpio_name *name;
    int (*compare)(const char *, const char *); /* names and labels */
    const char *device;                         /* the chip's path, if the name gives one */
    char meant[GPIO_NAME_SIZE];                 /* the equivalent name on a Raspberry Pi */
    bool has_meant;
    unsigned n_found;
    struct gpio_address found[2];
    struct gpio_address on_header; /* the line that the name means on a Raspberry Pi's header */
    int error;                     /* and `hint` says more, if nothing is found */
    struct reason hint;
};

/* Tutorials call the same line BCM23, D23, GPIO 23 or, by its position on the header, pin 16. */
static void guess_pi_name(const char *text, char name[GPIO_NAME_SIZE])
{
    const char *digits = text + strcspn(text, "0123456789");
    bool is_place =
        strcasestr(text, "pin") || strcasestr(text, "board") || strcasestr(text, "phys");
    unsigned number;

    if (parse_unsigned(digits, PI_HEADER_PINS, &number) < 0)
        return;
    if (is_place && !strcasestr(text, "bcm") && !strcasestr(text, "gpio"))
        copy_string(name, GPIO_NAME_SIZE, pi_header_pin(number));
    else
        snprintf(name, GPIO_NAME_SIZE, "GPIO%u", number);
}

/* Returns n for the name GPIOn of a Raspberry Pi's header, or else -ENOENT. */
static int header_offset(const char *name)
{
    const char *digits = startswith_no_case(name, "GPIO");
    unsigned offset;

    return digits && parse_unsigned(digits, PI_HEADER_LINES - 1, &offset) == 0 ? (int)offset
                                                                               : -ENOENT;
}

static struct gpio_address address_of(const char *path, const char *label, unsigned offset,
                                      const struct line_info *info)
{
    struct gpio_address address = {.offset = offset};

    COPY_STRING(address.chip, path);
    COPY_STRING(address.label, label);
    if (info->used)
        COPY_STRING(address.holder, *info->consumer ? info->consumer : "a kernel driver");
    return address;
}

static void note_match(struct search *search, struct gpio_address address)
{
    if (search->n_found < ELEMENTSOF(search->found))
        search->found[search->n_found++] = address;
}

static void search_chip(struct search *search, const char *path)
{
    const struct gpio_name *name = search->name;
    _cleanup_(gpiod_chip_closep) struct gpiod_chip *chip = gpiod_chip_open(path);
    struct line_info info = {0};
    char label[GPIO_NAME_SIZE];

    if (!chip) {
        search->error = errno == EACCES || errno == EPERM ? -EACCES : -ENOENT;
        reason_set(&search->hint, "cannot open %s: %m", path);
        return;
    }

    unsigned n_lines = device_describe(chip, label);
    /*
     * A kernel without the interface that this libgpiod uses still reports a chip's size, but
     * rejects every query about a line.
     */
    if (n_lines > 0 && device_get_line(chip, 0, &info) == -EINVAL) {
        search->error = -EPROTO;
    } else if (!*name->chip) {
        bool is_header = is_pi_header_label(label);

        for (unsigned offset = 0; offset < n_lines; offset++) {
            if (device_get_line(chip, offset, &info) < 0)
                continue;
            if (search->compare(info.name, name->text) == 0)
                note_match(search, address_of(path, label, offset, &info));
            if (is_header && (int)offset == header_offset(name->text))
                search->on_header = address_of(path, label, offset, &info);
            search->has_meant |= (*search->meant && streq(info.name, search->meant)) ||
                                 (is_header && (int)offset == header_offset(search->meant));
        }
    } else if (search->device || search->compare(label, name->chip) == 0) {
        if (device_get_line(chip, name->offset, &info) == 0)
            note_match(search, address_of(path, label, name->offset, &info));
        else
            search->error = FAIL(&search->hint, -ENOENT, "%s has only %u lines", path, n_lines);
    }
}

static void search_chips(struct search *search, const glob_t *chips)
{
    for (size_t i = 0; i < chips->gl_pathc; i++) {
        /* Resolving the path skips the links that udev rules make for old chip numbers. */
        _cleanup_free_ char *path = realpath(chips->gl_pathv[i], NULL);

        if (path && streq(path, chips->gl_pathv[i]) &&
            (!search->device || streq(search->device, path)))
            search_chip(search, path);
    }
}

/* A chip's number may change with the kernel, so its label is suggested if that is unique. */
static const char *stable_name(const struct gpio_address *line, const struct gpio_address *other)
{
    bool is_shared = streq(line->label, other->label) && !streq(line->chip, other->chip);

    return *line->label && !is_shared ? line->label : line->chip;
}

int line_find(const struct gpio_name *name, struct gpio_address *ret, struct reason *why)
{
    _cleanup_free_ char *spelled = xasprintf("%s%s", *name->chip == '/' ? "" : "/dev/", name->chip);
    _cleanup_free_ char *device = *name->chip ? realpath(spelled, NULL) : NULL;
    struct search search = {.name = name,
                            .compare = strcmp,
                            .device =
                                device && startswith(device, "/dev/gpiochip") ? device : NULL};
    _cleanup_(globfree) glob_t chips = {0};

    guess_pi_name(name->text, search.meant);
    glob("/dev/gpiochip*", 0, NULL, &chips);
    search.error = FAIL(&search.hint, -ENOENT, "%s",
                        chips.gl_pathc ? LINE_LISTING " lists the chips and their lines"
                                       : "this machine has no /dev/gpiochip* device, so use a "
                                         "kernel that has its GPIO driver");
    search_chips(&search, &chips);
    /* Two lines may differ only in their letter case, so an exact match comes first. */
    if (search.n_found == 0) {
        search.compare = strcasecmp;
        search_chips(&search, &chips);
    }

    /*
     * Mainline device trees name some of the header's lines by their function, such as GPIO_GCLK.
     */
    if (search.n_found == 0 && *search.on_header.chip)
        note_match(&search, search.on_header);
    if (search.n_found == 0 && search.has_meant)
        return FAIL(why, -ENOENT, "GPIO line %s was not found" REMEDY "did you mean %s?",
                    name->text, search.meant);
    if (search.n_found == 0 && search.error == -EPROTO)
        return FAIL(why, -EPROTO, "%s" REMEDY "%s", library_mismatch[0], library_mismatch[1]);
    if (search.n_found == 0)
        return FAIL(why, search.error, "GPIO line %s was not found" REMEDY "%s", name->text,
                    search.hint.text);
    if (search.n_found > 1)
        return FAIL(
            why, -ENOTUNIQ, "GPIO line %s could be %s:%u or %s:%u" REMEDY "write the one you mean",
            name->text, stable_name(&search.found[0], &search.found[1]), search.found[0].offset,
            stable_name(&search.found[1], &search.found[0]), search.found[1].offset);
    *ret = search.found[0];
    return 0;
}

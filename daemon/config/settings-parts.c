// SPDX-License-Identifier: MIT
/* The GPIO lines that a key, a switch, an encoder or an indicator may have instead of pins. */
#include "common/alloc.h"
#include "config/compiler.h"

#define DIGITS "0123456789"
#define SEPARATORS "/+-.,_\\"

/* Returns the text after the longest pin prefix of the chip that it starts with, or NULL. */
static const char *skip_prefix(const struct chip *chip, const char *text)
{
    const char *rest = NULL;

    for (const struct pin_bank *bank = chip->banks; bank < chip->banks + PIN_KINDS; bank++) {
        const char *const prefixes[] = {bank->prefix, bank->other_prefix};

        for (size_t i = 0; i < ELEMENTSOF(prefixes); i++) {
            const char *after = prefixes[i] ? startswith_no_case(text, prefixes[i]) : NULL;

            if (after && (!rest || after > rest))
                rest = after;
        }
    }
    return rest;
}

static bool has_only_pins(const struct chip *chip, const char *word)
{
    while (word && *(word += strspn(word, DIGITS SEPARATORS)))
        word = skip_prefix(chip, word);
    return word;
}

/* A pair such as k1/kz2, or one that is meant for another chip, is an error and not a line. */
static bool is_half_a_pair(const char *word)
{
    const char *slash = strrchr(word, '/');

    for (size_t i = 0; i < n_known_chips && slash && !strchr(word, ':'); i++) {
        const char *first = skip_prefix(&known_chips[i], word),
                   *last = skip_prefix(&known_chips[i], slash + 1);

        if (strspn(first ?: "", DIGITS) > 0 || strspn(last ?: "", DIGITS) > 0)
            return true;
    }
    return false;
}

/* A bare number counts as a line, because that gives the more helpful error. */
static bool is_line(const struct chip *chip, const char *word)
{
    return (*word && !word[strspn(word, DIGITS)]) ||
           !(has_only_pins(chip, word) || is_half_a_pair(word));
}

bool is_at_line(const struct compiler *c, const struct tokens *value)
{
    struct tokens ahead = *value;

    return is_line(c->chip, tokens_item(&ahead));
}

/* Such a word almost certainly means that the user has forgotten the line, or wants several. */
static bool is_unlikely_line(const char *word)
{
    return matches_no_case(
               "@(@(key|sw|rel)_+([a-z0-9_])|on|blink|pm|sd-card|*+*|?(/dev/)@(spidev|i2c-)[0-9]*)",
               word) &&
           !strchr(word, ':');
}

static int take_line(const struct compiler *c, struct part_config *part, struct list *list,
                     struct reason *why)
{
    if (list->count == 0 || startswith_no_case(list->items[0], "active-") ||
        !is_line(c->chip, list->items[0]))
        return FAIL(
            why, -EINVAL, "%s",
            part->kind == PART_ENCODER
                ? "an encoder needs two GPIO lines, such as 'GPIO5 GPIO6', or two pins of the chip"
                : "a GPIO line must come first");
    if (is_unlikely_line(list->items[0]))
        return FAIL(why, -EINVAL,
                    "'%.40s' does not look like a GPIO line or like pins of the chip" REMEDY
                    "put one of those first, or write a line with this name as LABEL:OFFSET",
                    list->items[0]);
    if (gpio_name_parse(list_take(list), &part->lines[part->n_lines++], why) < 0)
        return -EINVAL;
    if (list->count == 0 || !startswith_no_case(list->items[0], "active"))
        return 0;

    static const char *const polarities[] = {"active-low", "active-high"};
    int is_high = parse_choice(list_take(list), polarities, ELEMENTSOF(polarities), why);
    if (is_high == 0 && part->kind == PART_ENCODER && part->is_active_high)
        return FAIL(why, -EINVAL, "both lines of an encoder must have the same polarity");
    part->is_active_high = is_high > 0;
    return is_high;
}

int take_part(struct compiler *c, enum part_kind kind, struct list *list, struct reason *why)
{
    static const struct {
        const char *plural;
        int most;
        unsigned n_lines;
    } kinds[] = {
        [PART_KEY] = {"keys", PART_KEYS_MAX, 1},
        [PART_SWITCH] = {"switches", PART_SWITCHES_MAX, 1},
        [PART_ENCODER] = {"encoders", PART_ENCODERS_MAX, 2},
        [PART_INDICATOR] = {"indicators", PART_INDICATORS_MAX, 1},
    };
    struct part_config part = {.kind = kind, .is_active_high = kind == PART_INDICATOR};
    int n_before = 0;

    for (unsigned i = 0; i < c->config->n_parts; i++)
        n_before += c->config->parts[i].kind == kind;
    if (n_before == kinds[kind].most)
        return FAIL(why, -E2BIG, "a panel has at most %d %s on GPIO lines", kinds[kind].most,
                    kinds[kind].plural);
    while (part.n_lines < kinds[kind].n_lines)
        if (take_line(c, &part, list, why) < 0)
            return -EINVAL;
    for (unsigned i = 0; i < list->count; i++)
        if (startswith_no_case(list->items[i], "active-"))
            return FAIL(why, -EINVAL, "'%.20s' must come directly after the line", list->items[i]);
    COPY_STRING(part.setting, c->setting->name);
    *APPEND(c->config->parts, c->config->n_parts) = part;
    return n_before;
}

// SPDX-License-Identifier: MIT
/*
 * A file of version 1 is lines of words, with numbers in decimal:
 *
 *   config HASH, brightness N, enabled 0|1, indicator NAME STATE, pwm NAME N
 *   layer NAME PRIORITY EXPIRES ENDED KIND ALIGN OVERFLOW BLINK BLINK-COLON UP SCROLL-MS TIMER
 *         STARTED OWNER TEXT [MASK...]
 *   end HASH
 *
 * The priority is modulo 2^32. The last hash is FNV-1a of all that comes before it.
 */
#include "store/records.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>

#include "common/alloc.h"
#include "common/hash.h"

#define CHECKSUM_LENGTH 21

static const char *next_word(char **rest)
{
    return strsep(rest, " ") ?: "";
}

static uint64_t next_number(char **rest)
{
    return strtoull(next_word(rest), NULL, 10);
}

/* A string is an x and then its bytes in hexadecimal. */
static void next_string(char **rest, char *string, size_t size)
{
    const char *word = next_word(rest);

    for (size_t i = 0; i < MIN(strlen(word) / 2, size - 1); i++)
        string[i] = (char)strtoul((char[]){word[2 * i + 1], word[2 * i + 2], '\0'}, NULL, 16);
}

/* Only the digits of a number were saved. This value and these options reproduce them. */
static struct number number_of(const char *text)
{
    const char *digits = text + (*text == '-'), *point = strchr(text, '.');

    return (struct number){
        .value = isdigit((unsigned char)*digits) ? strtod(text, NULL) : NAN,
        .decimals = point ? (int)strlen(point + 1) : 0,
        .zero_pad = digits[0] == '0' && isdigit((unsigned char)digits[1]),
    };
}

static void migrate_layer(char *rest, enum cell_kind cell_kind, FILE *out)
{
    struct layer layer = {0};
    struct content *content = &layer.content;
    uint32_t masks[DIGIT_CELLS_MAX];
    struct reason unused;

    COPY_STRING(layer.name, next_word(&rest));
    layer.priority = (int32_t)next_number(&rest);
    layer.expires_us = next_number(&rest);
    layer.end_announced = next_number(&rest);

    int kind = parse_choice(next_word(&rest), content_kind_names, CONTENT_KINDS, &unused);
    content->kind = (enum content_kind)MAX(kind, 0);
    content->align = next_number(&rest) % ALIGNS;
    content->overflow = next_number(&rest) % OVERFLOWS;
    content->blink = next_number(&rest);
    content->blink_colon = next_number(&rest);
    content->counts_up = next_number(&rest);
    content->scroll_ms = (unsigned)next_number(&rest);
    content->timer_us = next_number(&rest);
    content->started_us = next_number(&rest);
    next_string(&rest, layer.owner, sizeof(layer.owner));
    next_string(&rest, content->text, sizeof(content->text));

    if (kind == CONTENT_NUMBER)
        content->number = number_of(content->text);
    if (kind == CONTENT_SEGMENTS) {
        /* The masks were saved in their final places, with blank ones up to the 32nd. */
        content->align = ALIGN_AUTO;
        content->masks = (struct masks){.cell_kind = cell_kind, .cells = masks};
        for (unsigned i = 0; i < DIGIT_CELLS_MAX; i++)
            if ((masks[i] = (uint32_t)next_number(&rest)))
                content->masks.n_cells = i + 1;
    }
    for (size_t i = 0; i < ELEMENTSOF(content->leds.segs) && kind == CONTENT_LEDS; i++)
        content->leds.segs[i] = (uint32_t)next_number(&rest);
    record_write_layer(out, &layer);
}

static bool checksum_holds(const char *text)
{
    size_t length = strlen(text) - MIN(strlen(text), CHECKSUM_LENGTH);
    char expected[CHECKSUM_LENGTH + 1];

    snprintf(expected, sizeof(expected), "end %016" PRIx64 "\n",
             hash_bytes(HASH_START, text, length));
    return streq(text + length, expected);
}

char *version_1_migrate(char *text, enum cell_kind cell_kind)
{
    char *records;
    size_t size;

    if (!checksum_holds(text))
        return NULL;

    FILE *out = check_alloc(open_memstream(&records, &size));
    for (char *line; (line = strsep(&text, "\n"));) {
        const char *type = next_word(&line);
        const char *name = streq(type, "indicator") || streq(type, "pwm") ? next_word(&line) : "";

        if (streq(type, "layer"))
            migrate_layer(line, cell_kind, out);
        else if (*name || streq(type, "brightness") || streq(type, "enabled"))
            record_write_control(out, type, name, next_word(&line), 0);
    }
    fclose(out);
    return records;
}

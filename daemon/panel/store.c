// SPDX-License-Identifier: MIT
#include "panel/store.h"

#include <inttypes.h>

#include "base/log.h"
#include "common/alloc.h"
#include "common/hash.h"
#include "common/utf8.h"

#define MAGIC "ledpanel-state"
#define VERSION 1
#define FILE_MAX ((size_t)4 * 1024 * 1024)
#define CHECKSUM_FORMAT "end %016" PRIx64 "\n"
#define CHECKSUM_LENGTH 21

/* Words are taken one by one; the first bad one spoils the rest. */
struct reader {
    char *rest;
    bool bad;
};

bool store_is_enabled(void)
{
    const char *directory = getenv("RUNTIME_DIRECTORY");

    return directory && *directory;
}

static char *path_of(const struct panel *panel, const char *suffix)
{
    const char *directories = getenv("RUNTIME_DIRECTORY") ?: "";

    return xasprintf("%.*s/%s.state%s", (int)strcspn(directories, ":"), directories,
                     panel->config->name, suffix);
}

/* As one word: an x, then the bytes in hexadecimal. */
static void write_string(FILE *file, const char *string)
{
    fputs(" x", file);
    for (; *string; string++)
        fprintf(file, "%02x", (unsigned char)*string);
}

static void write_layer(FILE *file, const struct layer *layer)
{
    const struct content *content = &layer->content;

    fprintf(file, "layer %s %" PRIu32 " %" PRIu64 " %d %s %d %d %d %d %d %u %" PRIu64 " %" PRIu64,
            layer->name, (uint32_t)layer->priority, layer->expires_us, layer->end_announced,
            content_kind_names[content->kind], content->align, content->overflow, content->blink,
            content->blink_colon, content->counts_up, content->scroll_ms, content->timer_us,
            content->started_us);
    write_string(file, layer->owner);
    write_string(file, content->text);
    for (size_t i = 0; i < CELLS_MAX && content->kind == CONTENT_SEGMENTS; i++)
        fprintf(file, " %" PRIu32, content->cells[i]);
    for (size_t i = 0; i < ELEMENTSOF(content->leds.segs) && content->kind == CONTENT_LEDS; i++)
        fprintf(file, " %" PRIu32, content->leds.segs[i]);
    fputc('\n', file);
}

static void write_settings(FILE *file, const struct panel *panel)
{
    const struct panel_settings *settings = &panel->state.settings;
    const struct layer *kept[LAYERS_PER_PANEL_MAX];
    size_t n_kept = 0;

    fprintf(file, MAGIC " %d\nconfig %" PRIu64 "\nbrightness %u\nenabled %d\n", VERSION,
            panel->config->fingerprint, settings->brightness, settings->enabled);
    for (unsigned i = 0; i < panel->config->n_indicators; i++)
        fprintf(file, "indicator %s %s\n", panel->config->indicators[i].name,
                indicator_state_names[settings->indicators[i]]);
    FOR_EACH_BIT (pin, panel->config->port.options.used.pins[PIN_PWM])
        fprintf(file, "pwm %s %u\n", panel->config->pwms[pin], settings->pwms[pin]);
    LIST_FOR_EACH (layer, settings->layers.top)
        if (!layer->bound)
            kept[n_kept++] = layer;
    while (n_kept > 0) /* lowest first, so that loading stacks them as they were */
        write_layer(file, kept[--n_kept]);
}

void store_save(const struct panel *panel)
{
    _cleanup_free_ char *path = path_of(panel, ""), *fresh = path_of(panel, ".new"), *text = NULL;
    static bool warned;
    size_t size;

    FILE *file = must_have(open_memstream(&text, &size));
    write_settings(file, panel);
    fclose(file);

    file = fopen(fresh, "we");
    bool written =
        file && fprintf(file, "%s" CHECKSUM_FORMAT, text, hash_bytes(HASH_START, text, size)) > 0;
    bool saved = file && fclose(file) == 0 && written && rename(fresh, path) == 0;
    if (!saved && !warned)
        log_warning("Cannot save %s, so a restart will lose what clients have set: %m", path);
    warned = !saved;
}

void store_forget(const struct panel *panel)
{
    _cleanup_free_ char *path = path_of(panel, "");

    if (store_is_enabled())
        unlink(path);
}

static const char *read_word(struct reader *reader)
{
    reader->bad |= !reader->rest;
    return reader->bad ? "" : strsep(&reader->rest, " \n");
}

static uint64_t read_number(struct reader *reader, uint64_t max)
{
    const char *word = read_word(reader);
    char *end;
    uint64_t value = strtoull(word, &end, 10);

    reader->bad |= !*word || *end || value > max;
    return reader->bad ? 0 : value;
}

static unsigned checked(struct reader *reader, int result)
{
    reader->bad |= result < 0;
    return (unsigned)MAX(result, 0);
}

static void read_string(struct reader *reader, char *string, size_t size)
{
    const char *word = read_word(reader);
    size_t length = strlen(word);

    reader->bad |= *word != 'x' || length % 2 == 0 || length / 2 >= size;
    for (size_t i = 1; !reader->bad && i < length; i += 2)
        string[i / 2] = (char)strtoul((char[]){word[i], word[i + 1], '\0'}, NULL, 16);
    reader->bad |= !utf8_is_valid(string);
}

static void read_layer(struct reader *reader, const struct panel *panel, struct layers *layers)
{
    const struct pin_bank *banks = panel->config->port.chip->banks;
    struct layer layer = {0};
    struct content *content = &layer.content;
    struct reason why;

    COPY_STRING(layer.name, read_word(reader));
    layer.priority = (int32_t)read_number(reader, UINT32_MAX);
    layer.expires_us = read_number(reader, UINT64_MAX);
    layer.end_announced = read_number(reader, 1);
    content->kind =
        checked(reader, parse_choice(read_word(reader), content_kind_names, CONTENT_KINDS, &why));
    content->align = (enum align)read_number(reader, ALIGN_RIGHT);
    content->overflow = (enum overflow)read_number(reader, OVERFLOW_ERROR);
    content->blink = read_number(reader, 1);
    content->blink_colon = read_number(reader, 1);
    content->counts_up = read_number(reader, 1);
    content->scroll_ms = (unsigned)read_number(reader, UINT32_MAX);
    content->timer_us = read_number(reader, INT64_MAX);
    content->started_us = read_number(reader, INT64_MAX);
    read_string(reader, layer.owner, sizeof(layer.owner));
    read_string(reader, content->text, sizeof(content->text));
    for (size_t i = 0; i < CELLS_MAX && content->kind == CONTENT_SEGMENTS; i++)
        content->cells[i] = (uint32_t)read_number(reader, UINT32_MAX);
    for (size_t i = 0; i < ELEMENTSOF(content->leds.segs) && content->kind == CONTENT_LEDS; i++)
        content->leds.segs[i] = (uint32_t)read_number(reader, UINT32_MAX) &
                                (banks[PIN_GRID].pins & BIT(i) ? banks[PIN_SEG].pins : 0);

    /* A clock that fitted when it was set may not fit now, and is no less valid for that. */
    int r = reader->bad ? -EINVAL : panel_check_layer(panel, &layer, &why);
    checked(reader, r < 0 && r != -EMSGSIZE ? r : layers_put(layers, &layer, &why));
}

static void read_settings(struct reader *reader, const struct panel *panel,
                          struct panel_settings *settings)
{
    const struct panel_config *config = panel->config;
    struct reason why;

    for (const char *word; !reader->bad && !streq(word = read_word(reader), "end");) {
        if (streq(word, "brightness")) {
            settings->brightness = (unsigned)read_number(reader, config->port.chip->max_brightness);
        } else if (streq(word, "enabled")) {
            settings->enabled = read_number(reader, 1);
        } else if (streq(word, "indicator")) {
            unsigned i = checked(
                reader, PANEL_FIND(panel, word, read_word(reader), config->indicators, &why));

            settings->indicators[i] =
                checked(reader, parse_choice(read_word(reader), indicator_state_names,
                                             INDICATOR_STATES, &why));
        } else if (streq(word, "pwm")) {
            unsigned pin =
                checked(reader, PANEL_FIND(panel, word, read_word(reader), config->pwms, &why));

            settings->pwms[pin] = (uint8_t)read_number(reader, CHIP_PWM_MAX);
        } else if (streq(word, "layer")) {
            read_layer(reader, panel, &settings->layers);
        } else {
            reader->bad = true;
        }
    }
}

static bool checksum_holds(const char *text, size_t size)
{
    char expected[CHECKSUM_LENGTH + 1];

    if (size < CHECKSUM_LENGTH)
        return false;
    snprintf(expected, sizeof(expected), CHECKSUM_FORMAT,
             hash_bytes(HASH_START, text, size - CHECKSUM_LENGTH));
    return streq(text + size - CHECKSUM_LENGTH, expected);
}

void store_load(struct panel *panel)
{
    _cleanup_free_ char *path = path_of(panel, "");
    _cleanup_(fclosep) FILE *file = store_is_enabled() ? fopen(path, "re") : NULL;
    struct panel_settings settings = panel->state.settings;

    if (!file)
        return;

    _cleanup_free_ char *text = NEW(char, FILE_MAX + 1);
    struct reader reader = {text, !checksum_holds(text, fread(text, 1, FILE_MAX, file))};

    reader.bad |= !streq(read_word(&reader), MAGIC);
    reader.bad |= read_number(&reader, VERSION) != VERSION;
    reader.bad |= !streq(read_word(&reader), "config");
    if (read_number(&reader, UINT64_MAX) != panel->config->fingerprint && !reader.bad) {
        log_info("Panel %s has a new configuration, and starts afresh", panel->config->name);
        unlink(path);
        return;
    }

    read_settings(&reader, panel, &settings);
    if (reader.bad) {
        log_warning("Ignoring %s: it is damaged, or from a later version", path);
        layers_remove(&settings.layers, "*");
        return;
    }
    panel->state.settings = settings;
}

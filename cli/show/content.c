// SPDX-License-Identifier: MIT
/* The verbs that show content, apart from timer and image, and the verb clear. */
#include <ctype.h>

#include "base/verbs.h"
#include "common/nearest.h"
#include "show/show.h"

char *join_words(const struct request *request)
{
    char *text;
    size_t size;
    FILE *stream = check_alloc(open_memstream(&text, &size));

    for (unsigned i = 0; i < request->n_words; i++)
        fprintf(stream, "%s%s", i ? " " : "", request->words[i]);
    fclose(stream);
    return text;
}

static int send_text(struct request *request)
{
    _cleanup_free_ char *text = join_words(request);

    return ledpanel_show_text(request->panel, text, request->options);
}

static int send_number(struct request *request)
{
    const char *text = request->words[0], *scale = option(request->command, "scale");
    int decimals, scale_decimals = 0, offset_decimals;
    double value, unused;

    if (parse_decimal(text, &value, &decimals) < 0)
        return FAIL(&request->why, -EINVAL, "'%.64s' is not a number such as 12, -7 or 37.10",
                    text);
    if (scale)
        parse_decimal(scale, &unused, &scale_decimals);
    parse_decimal(option(request->command, "offset") ?: "0", &unused, &offset_decimals);
    /*
     * With a scale of 0.001, 23400 is shown as 23.400, so that the point does not move as the value
     * changes.
     */
    if (!option(request->command, "decimals") && !strpbrk(text, "eE"))
        ledpanel_options_set_number(
            request->options, "decimals",
            MAX(MIN(MAX(decimals + scale_decimals, offset_decimals), DECIMALS_MAX), 0));
    return ledpanel_show_number(request->panel, value, request->options);
}

static int send_bar(struct request *request)
{
    _cleanup_free_ char *copy = xstrdup(request->words[0]);
    char *text = trim(copy), *sign = strchr(text, '%');
    double percent;
    int unused;

    if (sign && !sign[1])
        *sign = '\0';
    if (parse_decimal(text, &percent, &unused) < 0 || !(percent >= 0 && percent <= 100))
        return FAIL(&request->why, -EINVAL, "'%.64s' is not a percentage from 0%% to 100%%",
                    request->words[0]);
    return ledpanel_show_bar(request->panel, percent, request->options);
}

static int send_clock(struct request *request)
{
    return ledpanel_show_clock(request->panel, request->n_words > 0 ? request->words[0] : NULL,
                               request->options);
}

static int parse_frame(char *text, uint32_t *masks, struct ledpanel_masks *ret, struct reason *why)
{
    *ret = (struct ledpanel_masks){masks, 0};
    for (char *word, *end; (word = strsep(&text, " \t"));) {
        unsigned long long mask = strtoull(word, &end, 16);

        if (!*word)
            continue;
        if (!isxdigit((unsigned char)*word) || *end || mask > UINT32_MAX)
            return FAIL(why, -EINVAL, "'%.64s' is not a hexadecimal mask such as 3f", word);
        masks[ret->count++] = (uint32_t)mask;
    }
    return 0;
}

static int send_raw(struct request *request)
{
    _cleanup_free_ char *text = join_words(request);
    _cleanup_free_ uint32_t *masks = NEW(uint32_t, strlen(text));
    _cleanup_free_ struct ledpanel_masks *frames = NEW(struct ledpanel_masks, strlen(text) + 1);
    size_t n_frames = 0, n_masks = 0;

    for (char *frame, *rest = text; (frame = strsep(&rest, "/")); n_frames++) {
        if (parse_frame(frame, masks + n_masks, &frames[n_frames], &request->why) < 0)
            return -EINVAL;
        if (frames[n_frames].count == 0)
            return FAIL(&request->why, -EINVAL,
                        "a hexadecimal mask is missing; use 0 for a blank digit");
        n_masks += frames[n_frames].count;
    }
    return n_frames > 1 || option(request->command, "frame")
               ? ledpanel_show_frames(request->panel, frames, n_frames, request->options)
               : ledpanel_show_segments(request->panel, masks, n_masks, request->options);
}

static int send_spinner(struct request *request)
{
    return ledpanel_show_spinner(request->panel, request->options);
}

static int send_leds(struct request *request)
{
    return ledpanel_show_leds(request->panel, (const char **)request->words, request->n_words,
                              request->options);
}

#define SHOW_VERB(name, how)                                             \
    int verb_##name(struct command *command)                             \
    {                                                                    \
        return check_wait_can_end(command) ?: how(command, send_##name); \
    }

SHOW_VERB(text, show_words_or_lines)
SHOW_VERB(number, show_words_or_lines)
SHOW_VERB(bar, show_words_or_lines)
SHOW_VERB(raw, show_words_or_lines)
SHOW_VERB(clock, show)
SHOW_VERB(spinner, show)
SHOW_VERB(leds, show)

static int send_notification(struct request *request)
{
    _cleanup_free_ char *text = join_words(request);

    return ledpanel_notify(request->panel, text, request->options);
}

int verb_notify(struct command *command)
{
    return show_words_or_lines(command, send_notification);
}

static int send_page(struct request *request)
{
    return ledpanel_show_page(request->panel, request->words[0], request->options);
}

int verb_page(struct command *command)
{
    const char *region = option(command, "region");

    if (strcaseeq(command->words[0], "next"))
        return check_options(command, "page next")
                   ?: report(command->panel, region ? ledpanel_next_page_in(command->panel, region)
                                                    : ledpanel_next_page(command->panel));
    if (!option(command, "for"))
        set_option(command, "overflow", "once");
    else if (option(command, "wait"))
        return print_error(EXIT_USAGE, "--wait cannot be used with --for; use --bound");
    return show(command, send_page);
}

/* Clearing a layer that does not exist is not an error, so a likely typo gets only a note. */
static void say_if_mistyped(struct ledpanel *panel, const char *layer)
{
    _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;
    struct nearest nearest = {.word = layer};

    if (ledpanel_get_info(panel, &info) < 0)
        return;
    for (size_t i = 0; i < info->n_layers; i++) {
        if (streq(info->layers[i].name, layer))
            return;
        nearest_consider(&nearest, info->layers[i].name);
    }
    if (strcaseeq(layer, "all") && isatty(STDERR_FILENO))
        print_error(EXIT_SUCCESS, "there is no layer '%s'; to remove all layers, use: clear '*'",
                    layer);
    else if (nearest.name)
        print_error(EXIT_SUCCESS, "there is no layer '%s'%s", layer, nearest_hint(&nearest, ""));
}

static int clear_region(const struct command *command)
{
    _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;
    struct ledpanel_region area;
    int r = 0;

    if (report(command->panel, ledpanel_get_info(command->panel, &info)) ||
        find_area(command, info, &area))
        return EXIT_FAILURE;
    for (size_t i = 0; i < info->layer_regions.count && (r >= 0 || r == -EHOSTDOWN); i++) {
        const struct ledpanel_item *layer = &info->layer_regions.items[i];
        bool is_automatic = strstr(layer->name, ".(");

        if (streq(layer->text, area.name) && !is_automatic)
            r = ledpanel_clear(command->panel, layer->name);
    }
    return report(command->panel, r);
}

int verb_clear(struct command *command)
{
    const char *layer = command->n_words > 0 ? command->words[0] : option(command, "layer");

    if (option(command, "layer") && command->n_words > 0)
        return print_error(EXIT_USAGE,
                           "give the layer either as an argument or with --layer, not both");
    if (option(command, "region") && layer)
        return print_error(EXIT_USAGE, "give either a layer or --region, not both");
    if (option(command, "region"))
        return clear_region(command);
    if (layer)
        say_if_mistyped(command->panel, layer);
    return report(command->panel, ledpanel_clear(command->panel, layer));
}

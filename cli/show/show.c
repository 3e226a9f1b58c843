// SPDX-License-Identifier: MIT
#include "show/show.h"

#include "common/protocol.h"

#define LINE_SIZE 4096

static int start_request(const struct command *command, struct request *request)
{
    *request = (struct request){.command = command,
                                .panel = command->panel,
                                .words = command->words,
                                .n_words = command->n_words,
                                .options = check_alloc(ledpanel_options_new())};
    if (option(command, "wait") || option(command, "bound")) {
        follow_make_id(request->id);
        ledpanel_options_set_string(request->options, "id", request->id);
    }
    return fill_options(command, request->options);
}

static void request_done(struct request *request)
{
    ledpanel_options_free(request->options);
}

static int check_usage(const struct command *command)
{
    _cleanup_(request_done) struct request request;

    return start_request(command, &request);
}

static const char *region_of(const struct ledpanel_info *info, const char *layer)
{
    const struct ledpanel_item *item = find_item(&info->layer_regions, layer);

    return item ? item->text : "";
}

/* Returns the highest layer that fills the region or the whole display, or NULL. */
static const struct ledpanel_layer *find_top(const struct ledpanel_info *info, const char *region)
{
    for (size_t i = 0; i < info->n_layers; i++) {
        const char *own = region_of(info, info->layers[i].name);

        if (!*own || strcaseeq(own, region))
            return &info->layers[i];
    }
    return NULL;
}

/* A notification that only waits for other temporary layers needs no note. */
static const struct ledpanel_layer *find_cover(const struct command *command,
                                               const struct ledpanel_info *info)
{
    const struct ledpanel_layer *top = find_top(info, option(command, "region") ?: "");
    _cleanup_free_ char *own = layer_of(command);

    if (top && streq(command->verb, "notify"))
        return top->left_ms == 0 && !startswith(top->name, NOTIFICATION_PREFIX) ? top : NULL;
    for (size_t i = 0; top && i < info->n_layers; i++)
        if (&info->layers[i] > top && streq(info->layers[i].name, own))
            return top;
    return NULL;
}

/*
 * Only a terminal gets the note about a hidden layer, so that scripts avoid the extra D-Bus call.
 */
static void warn_if_hidden(const struct command *command)
{
    _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;

    if (!isatty(STDERR_FILENO) || streq(command->verb, "set") ||
        ledpanel_get_info(command->panel, &info) < 0)
        return;
    if (streq(command->verb, "clock") && *(getenv("TZ") ?: "") && !option(command, "zone"))
        print_error(
            EXIT_SUCCESS,
            "the panel does not use your TZ variable; to use that time zone, add: --zone %s",
            getenv("TZ"));
    if (!info->enabled)
        print_error(EXIT_SUCCESS,
                    "the content is not visible because the display is off; see 'ledpanelctl on'");

    const struct ledpanel_layer *cover = find_cover(command, info);
    if (cover)
        print_error(EXIT_SUCCESS,
                    "the content is not visible because the layer '%s' with priority %d covers "
                    "it; see %s'ledpanelctl clear %s'",
                    cover->name, cover->priority,
                    streq(command->verb, "notify") ? "" : "--priority and ", cover->name);
}

int show_data(struct command *command, send_function *send, const void *data)
{
    bool waits = option(command, "wait"), is_bound = option(command, "bound");
    _cleanup_(request_done) struct request request = {0};

    if (check_usage(command))
        return EXIT_USAGE;
    if ((waits || is_bound) && follow_start(command))
        return EXIT_FAILURE;
    start_request(command, &request);
    request.data = data;

    int r = send(&request);
    if (*request.why.text)
        return print_error(EXIT_USAGE, "%s", request.why.text);

    /*
     * The bus or the daemon may have stopped after the call took effect, but before the chip had
     * the frame. The layer's id shows whether the layer exists.
     */
    if (waits && !is_bound && (r == -ECONNRESET || r == -ENODEV))
        return follow_await_end(command, request.id);

    int status = report(command->panel, r);
    if (r >= 0)
        warn_if_hidden(command);
    /* An offline panel keeps a bound layer only while this process is running. */
    if (!*request.id ||
        (r < 0 && (!is_bound || ledpanel_get_layer_state(command->panel, request.id) <= 0)))
        return status;
    return (waits ? follow_await_end : follow_await_removal)(command, request.id);
}

int show(struct command *command, send_function *send)
{
    return show_data(command, send, NULL);
}

/* Returns false at the end of the input. An overlong line keeps enough bytes to be rejected. */
static bool read_line(char line[LINE_SIZE])
{
    size_t length = 0;
    int byte;

    while ((byte = getchar()) != EOF && byte != '\n')
        if (byte != '\0' && length < LINE_SIZE - 1)
            line[length++] = (char)byte;
    line[length - (length > 0 && line[length - 1] == '\r')] = '\0';
    return byte != EOF || length > 0;
}

/* Whether this failure concerns the panel or the daemon, and so would affect every line. */
static bool is_persistent_fault(int result)
{
    return daemon_is_unavailable(result) || result == -EHOSTDOWN || result == -ENODEV ||
           result == -EACCES || result == -EOPNOTSUPP;
}

/*
 * A pipeline may run for months, so it continues after an invalid line, a loose cable or a restart
 * of the daemon.
 */
int send_lines(struct command *command, send_function *send)
{
    int status = EXIT_SUCCESS, last_fault = 0;
    bool reached_panel = false;
    char line[LINE_SIZE];

    if (check_usage(command))
        return EXIT_USAGE;
    if (option(command, "wait") && follow_start(command))
        return EXIT_FAILURE;
    if (isatty(STDIN_FILENO))
        print_error(EXIT_SUCCESS, "reading lines from standard input, until Ctrl-D%s",
                    streq(command->verb, "text") ? "; to show a dash, type one and press Enter"
                                                 : "");
    for (unsigned long long number = 1; read_line(line); number++) {
        _cleanup_(request_done) struct request request;
        char *word = line + (number == 1 && startswith(line, "\uFEFF") ? strlen("\uFEFF") : 0);

        start_request(command, &request);
        request.words = &word;
        request.n_words = 1;

        int r = strlen(line) < LINE_SIZE - 1 ? send(&request)
                                             : FAIL(&request.why, -EINVAL, "the line is too long");
        if (r < 0 && !is_persistent_fault(r))
            status =
                print_error(EXIT_FAILURE, "line %llu: %s", number,
                            *request.why.text ? request.why.text : ledpanel_error(request.panel));
        else if (r < 0 && r != last_fault)
            status = print_error(EXIT_FAILURE, "%s", ledpanel_error(request.panel));
        if (*request.why.text)
            continue;
        if (!reached_panel && (r == -ECONNREFUSED || r == -EACCES || r == -ENODEV || r == -ENOENT))
            break;
        if (!reached_panel && r >= 0)
            warn_if_hidden(command);
        if (r >= 0 && option(command, "wait") && follow_await_end(command, request.id))
            status = EXIT_FAILURE;
        reached_panel = true;
        last_fault = r >= 0 || is_persistent_fault(r) ? r : last_fault;
    }
    return ferror(stdin) ? print_error(EXIT_FAILURE, "cannot read the input: %m") : status;
}

int show_words_or_lines(struct command *command, send_function *send)
{
    return (command->n_words == 1 && streq(command->words[0], "-") ? send_lines : show)(command,
                                                                                        send);
}

// SPDX-License-Identifier: MIT
/*
 * With `setup --json`, another program presents the questions. Standard output then has one JSON
 * object for each question, error and result, and all text for a terminal goes to standard error.
 */
#include <fcntl.h>

#include "base/command.h"

static FILE *messages;

int front_end_start(void)
{
    int fd = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);

    if (fd < 0 || dup2(STDERR_FILENO, STDOUT_FILENO) < 0)
        return -errno;
    messages = check_alloc(fdopen(fd, "w"));
    return 0;
}

bool has_front_end(void)
{
    return messages;
}

static void add_list(const char *name, char *const *items, size_t count)
{
    fprintf(messages, ",\"%s\":[", name);
    for (size_t i = 0; i < count; i++) {
        fputs(i > 0 ? "," : "", messages);
        fprint_json_string(messages, items[i]);
    }
    fputc(']', messages);
}

/* The text that precedes a message is complete by the time that the message arrives. */
static void send_message(void)
{
    fflush(stdout);
    fputs("}\n", messages);
    fflush(messages);
}

void front_end_send_question(const struct question *question, const char *text)
{
    fputs("{\"type\":\"question\"", messages);
    fprint_json_field(messages, "kind", question->kind);
    fprint_json_field(messages, "text", text);
    fprint_json_field(messages, "subject", question->subject ?: "");
    add_list("problems", question->problems.items, question->problems.count);
    add_list("choices", question->choices.items, question->choices.count);
    send_message();
}

void front_end_send_error(const char *text)
{
    fputs("{\"type\":\"error\"", messages);
    fprint_json_field(messages, "text", text);
    send_message();
}

void front_end_send_settings(const struct ledpanel_items *settings)
{
    fputs("{\"type\":\"result\",\"settings\":{", messages);
    for (size_t i = 0; i < settings->count; i++) {
        fputs(i > 0 ? "," : "", messages);
        fprint_json_string(messages, settings->items[i].name);
        fputc(':', messages);
        fprint_json_string(messages, settings->items[i].text);
    }
    fputc('}', messages);
    send_message();
}

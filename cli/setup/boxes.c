// SPDX-License-Identifier: MIT
/* Lets the user choose a TV box from a directory of OpenVFD files. */
#include "setup/setup.h"

#define SHOWN_MAX 10

void boxes_note_tried(struct collection *boxes, const struct board *board)
{
    uint64_t hash = board_hash(board);

    for (size_t i = 0; i < boxes->count; i++)
        boxes->items[i].is_tried |= boxes->items[i].hash == hash;
}

static bool has_same_lines(const struct board *a, const struct board *b)
{
    for (unsigned i = 0; i < MIN(a->n_lines, BOARD_LINES); i++)
        if (!streq(a->lines[i].label, b->lines[i].label) ||
            a->lines[i].offset != b->lines[i].offset)
            return false;
    return a->n_lines == b->n_lines;
}

const struct box *boxes_next_like(struct collection *boxes, const struct board *board)
{
    _cleanup_(choices_done) struct choices choices = collection_search(boxes, "");

    for (size_t i = 0; i < choices.count; i++) {
        const struct box *box = choices.items[i].box;

        if (has_same_lines(&box->board, board)) {
            boxes_note_tried(boxes, &box->board);
            return box;
        }
    }
    return NULL;
}

static size_t show_choices(const struct choices *choices, const char *words)
{
    size_t count = choices->n_matches ?: choices->count;

    if (choices->refusal)
        print_paragraph("The file for that box cannot be used: %s.", choices->refusal);
    puts(!*words
             ? "\n"
               "Choose only your own box, because a wrong GPIO line can cut its power or storage.\n"
               "These are the most likely boxes:"
         : choices->n_matches ? "\nThese boxes match:"
                              : "\nNo box for this SoC matches. These are the closest:");
    if (count > SHOWN_MAX) {
        choices_print(stdout, choices, SHOWN_MAX);
        printf("      and %zu more\n", count - SHOWN_MAX);
        return SHOWN_MAX;
    }
    return choices_print(stdout, choices, count);
}

/* A front end can scroll, so it gets every box. */
static size_t list_choices(const struct choices *choices, struct question *question)
{
    for (const struct choice *choice = choices->items; choice < choices->items + choices->count;
         choice++) {
        char *label = xstrdup(choice->box->name);

        if (choice->other_names)
            append_string(&label, ", ", "%s", choice->other_names);
        *APPEND(question->choices.items, question->choices.count) = label;
    }
    return choices->count;
}

enum outcome boxes_choose(struct collection *boxes, const struct box **ret)
{
    char buffer[ANSWER_SIZE];

    for (const char *words = "";;) {
        _cleanup_(choices_done) struct choices choices = collection_search(boxes, words);
        _cleanup_(question_done) struct question question = {"box"};
        unsigned number = 0;

        if (choices.count == 0)
            return SETUP_TRY_ANOTHER;

        size_t n_shown =
            has_front_end() ? list_choices(&choices, &question) : show_choices(&choices, words);
        words = ask_about(&question, buffer,
                          "Which is yours? Type its number, a few letters of its name, or 'n' if "
                          "it is not there.");
        if (!words)
            return SETUP_STOPPED;
        if (is_no(words))
            return SETUP_TRY_ANOTHER;
        if (parse_unsigned(words, (unsigned)n_shown, &number) == 0 && number > 0) {
            *ret = choices.items[number - 1].box;
            return SETUP_DONE;
        }
    }
}

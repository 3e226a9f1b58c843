// SPDX-License-Identifier: MIT
/*
 * Names are compared by their letters and digits only, because a box's name is written in many
 * ways.
 */
#include <ctype.h>

#include "import/collection.h"

#define WORDS_SIZE 512
#define OTHER_NAMES_MAX 3

/* Converts "X96 Max+" to "x96maxplus", or to "x96 max plus " with `keeps_words`. */
static void simplify(const char *text, bool keeps_words, char out[WORDS_SIZE])
{
    char *end = out + WORDS_SIZE - sizeof(" plus ");

    for (; *text && out < end; text++) {
        if (isalnum((unsigned char)*text) || *text & 0x80)
            *out++ = (char)tolower((unsigned char)*text);
        else if (*text == '+')
            out = stpcpy(out, keeps_words ? " plus " : "plus");
        else if (keeps_words)
            *out++ = ' ';
    }
    *out = '\0';
}

char *box_name_of(const char *path)
{
    static const char *const endings[] = {".conf", "-vfd", "_vfd", "/vfd"};
    char *name = xstrdup(path);

    for (size_t i = 0; i < ELEMENTSOF(endings); i++) {
        size_t length = strlen(name), cut = strlen(endings[i]);

        if (length > cut && strcaseeq(name + length - cut, endings[i]))
            name[length - cut] = '\0';
    }
    return name;
}

/* Names rank by the number of letters in common, and then by how few letters are left over. */
static int likeness_of(size_t n_common, const char *bare)
{
    return n_common > 0 ? (int)(WORDS_SIZE * n_common - strlen(bare)) : 0;
}

int likeness_to_model(const char *name, const char *model)
{
    char bare[WORDS_SIZE], words[WORDS_SIZE], *rest;
    size_t n_common = 0;

    simplify(basename(name), false, bare);
    simplify(model, false, words);
    if (strstr(words, bare))
        return likeness_of(strlen(bare), bare);
    simplify(model, true, words);
    for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
        n_common += word[1] && strstr(bare, word) ? strlen(word) : 0;
    return likeness_of(n_common, bare);
}

static void compare_with_words(struct choice *choice, const char *typed)
{
    char path[WORDS_SIZE], file[WORDS_SIZE], words[WORDS_SIZE], *rest;
    size_t n_common = 0, n_in_file = 0;

    simplify(choice->box->name, false, path);
    simplify(basename(choice->box->name), false, file);
    simplify(typed, true, words);
    choice->has_all_words = true;
    for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        size_t length = strlen(word);

        n_in_file += strstr(file, word) ? length : WORDS_SIZE;
        choice->has_all_words &= strstr(path, word) != NULL;
        /* The beginning of a misspelt word still helps to find close matches. */
        while (length > 0 && !memmem(path, strlen(path), word, length))
            length--;
        n_common += length;
    }
    choice->is_exact = choice->has_all_words && n_common > 0 &&
                       (n_in_file == strlen(file) || n_common == strlen(path));
    choice->likeness = choice->has_all_words ? INT32_MAX : likeness_of(n_common, path);
}

#define HIGHER_FIRST(member) ((b->member > a->member) - (b->member < a->member))

static int compare_choices(const void *first, const void *second)
{
    const struct choice *a = first, *b = second;

    return HIGHER_FIRST(is_exact) ?: HIGHER_FIRST(likeness) ?: HIGHER_FIRST(box->suits)
               ?: HIGHER_FIRST(box->likeness) ?: strcmp(a->box->name, b->box->name);
}

struct choices collection_search(const struct collection *collection, const char *words)
{
    _cleanup_free_ struct choice *all = NEW(struct choice, collection->count);
    /* Indexed by group; counts from 1. */
    _cleanup_free_ size_t *places = NEW(size_t, collection->count);
    _cleanup_free_ char *name = box_name_of(words);
    struct choices choices = {.items = NEW(struct choice, collection->count)};

    for (size_t i = 0; i < collection->count; i++) {
        all[i].box = &collection->items[i];
        compare_with_words(&all[i], name);
    }
    qsort(all, collection->count, sizeof(*all), compare_choices);
    for (const struct choice *next = all; next < all + collection->count; next++) {
        size_t *place = &places[next->box->group];

        if (next->is_exact && next->box->refusal)
            choices.refusal = next->box->refusal;
        if (next->box->is_hidden || (next->box->is_tried && !*words))
            continue;
        if (*place == 0) {
            choices.items[choices.count] = *next;
            *place = ++choices.count;
            choices.n_matches += next->has_all_words;
        } else if (choices.items[*place - 1].n_others++ < OTHER_NAMES_MAX) {
            append_string(&choices.items[*place - 1].other_names, ", ", "%s", next->box->name);
        }
    }
    return choices;
}

void choices_done(struct choices *choices)
{
    while (choices->count > 0)
        free(choices->items[--choices->count].other_names);
    free(TAKE_PTR(choices->items));
}

size_t choices_print(FILE *out, const struct choices *choices, size_t most)
{
    size_t count = MIN(choices->count, most), size;
    _cleanup_free_ char *text = NULL;
    /* Standard error has no buffer, and the list may be long. */
    FILE *list = check_alloc(open_memstream(&text, &size));

    for (size_t i = 0; i < count; i++) {
        const struct choice *choice = &choices->items[i];

        fprint_clean(list, "  %2zu  %-24s %s", i + 1, choice->box->name, choice->box->board.chip);
        if (choice->other_names)
            fprint_clean(list, "; also %s", choice->other_names);
        if (choice->n_others > OTHER_NAMES_MAX)
            fprintf(list, " and %u more", choice->n_others - OTHER_NAMES_MAX);
        fputs(choice->box->suits ? "\n" : " (for another SoC)\n", list);
    }
    fclose(list);
    fputs(text, out);
    return count;
}

// SPDX-License-Identifier: MIT
/* The description of a front panel that was read from a source of any format. */
#pragma once

#include "base/writer.h"
#include "chips/chip.h"
#include "wiring/plan.h"

#define LABEL_SIZE 64
#define BOARDS_MAX 8
/*
 * The GPIO chip's label differs between Raspberry Pi models, but all of them name the lines GPIOn.
 */
#define PI_HEADER "raspberry-pi-header"
/* Overlays for both Amlogic and Raspberry Pi use &gpio. board_renumber() decides which is meant. */
#define ANY_SOC "any-soc"

struct board_line {
    char label[LABEL_SIZE]; /* of its GPIO chip, or PI_HEADER */
    unsigned offset;
};

struct board {
    char origin[128]; /* such as "an OpenVFD file" */
    char chip[NAME_SIZE];
    struct board_line lines[BOARD_LINES];
    unsigned n_lines;
    char bus[NAME_SIZE]; /* if set, this replaces the lines */
    unsigned khz;        /* 0 for auto */
    unsigned address;    /* the I²C address if it is configurable, or 0 */
    bool is_disabled, order_is_guess, cannot_answer;
    unsigned periphs_count; /* Amlogic's periphs-banks has so many lines in this source; or 0 */
    struct section wiring;  /* empty if only the pins are known */
    struct section wiring_by_node_order; /* empty unless node order and `reg` differ */
    char *notes;                         /* its comments */
};

/* Distinct boards, with the most likely first. */
struct boards {
    struct board items[BOARDS_MAX];
    size_t count;
    unsigned n_nodes;      /* the number of panel nodes read from device trees */
    struct reason refusal; /* why the last unusable description was skipped */
};

static inline bool board_has_wiring(const struct board *board)
{
    return board->wiring.n_settings > 0;
}

#define board_note(board, ...) write_comment(&(board)->notes, __VA_ARGS__)

/* Sets a line from a label in an untrusted file. Returns false if the label is not valid. */
bool board_set_line(struct board *board, unsigned role, const char *label, unsigned offset);

/* Icons get their default sources. An icon on the colon's LED is omitted, with a note. */
void board_set_wiring(struct board *board, struct wiring *wiring);

/* Guesses the chip from a name such as "fd655_dev" if that suits the lines, and adds a note. */
void board_guess_chip(struct board *board, const char *name);

/* The board's notes are not copied. */
void plan_from_board(const struct board *board, struct plan *ret);

/* Formats the complete section. The caller frees the result. */
char *board_format(const struct board *board, const char *panel);

/* Boards with the same settings have the same hash, regardless of their comments. */
uint64_t board_hash(const struct board *board);

/* Takes ownership of the board's contents. */
void boards_add(struct boards *boards, struct board *board);
void board_done(struct board *board);
void boards_done(struct boards *boards);

/* Returns the first chip name in a text, preferring the longest at that position, or NULL. */
const char *chip_named_in(const char *text);

/*
 * Returns the role (clk, dio or stb) in a name such as "vfd_gpio_dat" or "scl-gpios", or -ENOENT.
 */
int role_in_name(const char *name);

/* Returns 2, or 3 for a chip with a strobe. `name` must be a known chip. */
unsigned chip_count_lines(const char *name);

// SPDX-License-Identifier: MIT
/* What a source says about a front panel, whatever its format. */
#pragma once

#include "base/writer.h"
#include "chips/chip.h"
#include "wiring/plan.h"

#define LABEL_SIZE 64
#define BOARDS_MAX 8
/* Each model of Raspberry Pi has another label, but all of them call the lines GPIOn. */
#define PI_HEADER "raspberry-pi-header"
/* Overlays for Amlogic and for a Raspberry Pi both say &gpio. board_renumber() settles which. */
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
    char bus[NAME_SIZE]; /* in place of the lines, if it is set */
    unsigned khz;        /* 0 for auto */
    unsigned address;    /* on I²C, for a chip that has a choice; or 0 */
    bool is_disabled, order_is_guess, cannot_answer;
    unsigned periphs_count; /* of lines in Amlogic's periphs-banks by this source, or 0 */
    struct section wiring;  /* empty where there are only pins */
    struct section wiring_by_node_order; /* empty unless a tree gives its digits two orders */
    char *notes;                         /* its comments */
};

/* Different boards, the likeliest first. */
struct boards {
    struct board items[BOARDS_MAX];
    size_t count;
    unsigned n_nodes;      /* of device trees, that have been read */
    struct reason refusal; /* why the last description that was of no use was left out */
};

static inline bool board_has_wiring(const struct board *board)
{
    return board->wiring.n_settings > 0;
}

#define board_note(board, ...) write_comment(&(board)->notes, __VA_ARGS__)

/* Sets a line from a label in a stranger's file. Returns false if it cannot be one. */
bool board_set_line(struct board *board, unsigned role, const char *label, unsigned offset);

/* The icons get their usual sources. One that is on the colon's LED is left out, with a note. */
void board_set_wiring(struct board *board, struct wiring *wiring);

/* Takes the chip from a name such as "fd655_dev" if that suits the lines, and says it is a guess.
 */
void board_guess_chip(struct board *board, const char *name);

/* The plan gets no notes. */
void plan_from_board(const struct board *board, struct plan *ret);

/* The whole section. The caller frees it. */
char *board_format(const struct board *board, const char *panel);

/* It is the same for boards that give the same settings, whatever their comments. */
uint64_t board_hash(const struct board *board);

/* Takes over what the board owns. */
void boards_add(struct boards *boards, struct board *board);
void board_done(struct board *board);
void boards_done(struct boards *boards);

/* The first name of a chip in a text, and the longest there; or NULL. */
const char *chip_named_in(const char *text);

/* Which of clk, dio and stb a name such as "vfd_gpio_dat" or "scl-gpios" tells of; or -ENOENT. */
int role_in_name(const char *name);

/* 2, or with a strobe 3. The name must be that of a chip. */
unsigned chip_count_lines(const char *name);

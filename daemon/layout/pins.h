// SPDX-License-Identifier: MIT
/* Pins, LEDs and keys by their datasheet names. */
#pragma once

#include "chips/chip.h"
#include "common/tokens.h"

#define PIN_NAME_SIZE 24

/* Pins of one kind that act together, as in "seg1+seg8". Empty for "-". */
struct pin_set {
    enum pin_kind kind;
    uint32_t pins;
};

struct pin_list {
    struct pin_set items[LIST_ITEMS_MAX];
    unsigned n_items;
};

/* LEDs, as a mask of SEG pins for each grid. */
struct led_set {
    uint32_t segs[17];
};

/* One pin of one of the kinds in the mask `kinds`. */
int pin_parse(const struct chip *chip, const char *text, uint32_t kinds, enum pin_kind *ret_kind,
              unsigned *ret_pin, struct reason *why);

/* "grid3 grid2+grid1 - grid4..grid6": all GRID pins, or all SEG pins. */
int pin_list_parse(const struct chip *chip, struct tokens *value, struct pin_list *ret,
                   struct reason *why);

/* "grid2/seg8+seg1/grid1", or "-" for none. */
int led_set_parse(const struct chip *chip, const char *text, struct led_set *ret,
                  struct reason *why);

/* "k1/ks3", in either order. */
int key_parse(const struct chip *chip, const char *text, unsigned *ret_key, unsigned *ret_scan,
              struct reason *why);

/* Names the crossing of a pin of `kind` with one of the next kind: an LED or a key. */
void crossing_name(const struct chip *chip, enum pin_kind kind, unsigned first, unsigned second,
                   char name[PIN_NAME_SIZE]);

/* The LEDs where a set of GRID pins and a set of SEG pins cross, given in either order. */
struct led_set led_set_cross(struct pin_set a, struct pin_set b);

void led_set_add_usage(const struct led_set *leds, struct pin_usage *usage);

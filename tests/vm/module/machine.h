// SPDX-License-Identifier: MIT
/* The parts of the test machine. */
#pragma once

#include "model.h"

#define UNWIRED 64

struct board {
    const char *chip;
    unsigned lines[MODEL_PINS]; /* CLK, DIO, STB, DOUT */
    const char *name;           /* of its file, if that is not its chip's */
    unsigned n_chips;           /* if more than one; on I²C their addresses count up */
    struct model model;
    unsigned n_edges;
};

/* Each machine has these three. The last board has no chip. */
extern struct board boards[];
int machine_init(void);
int machine_control(const char *command);

/* These lines are the bus controllers' own. */
enum {
    I2C_2_SCL = 56,
    I2C_2_SDA,
    SPI_CLK,
    SPI_DIO,
    SPI_STB,
    I2C_SCL,
    I2C_SDA,
    SPI_STB_2,
};

#define PIN_CONTROLLER "test-pinctrl"
#define PIN_OF_LINE_0 100

/* boards.c */
void lines_change(u64 mask, u64 new_outputs, u64 new_values, u64 now_ns);
void line_drive(unsigned line, bool level, bool open_drain);
bool line_sample(unsigned line);

/* buses.c: spi-bitbang and i2c-algo-bit make the edges, and the models judge them. */
int add_buses(void);

/* soc.c: controllers that own the pins of GPIO14, 15, 18 and 19, and a processor at 47.5 °C. */
int add_pin_controller(void);
int add_sensor(void);

/* parts.c: GPIO chips for buttons, knobs and buzzers. */
int parts_control(const char *command);
void add_parts_file(void);

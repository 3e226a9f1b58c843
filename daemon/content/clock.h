// SPDX-License-Identifier: MIT
/* Clocks and timers as text. The time is always an argument. */
#pragma once

#include "content/text.h"
#include "content/zone.h"

#define CLOCK_FORMAT_MAX 128
#define CLOCK_TEXT_SIZE 2048
#define CLOCK_DEFAULT_FORMAT "%H:%M"

/* Accepts only strftime formats with short output: no field widths and no unknown fields. */
int clock_check_format(const char *format, struct reason *why);

/* Writes the local time, and returns the wall-clock time at which the text next changes. */
uint64_t clock_format(const char *format, const char *zone, uint64_t wall_us,
                      char text[CLOCK_TEXT_SIZE]);

/* The same text, padded so that the minutes stay in their place from 9:59 to 10:00. */
void clock_format_steady(const char *format, const char *zone, uint64_t wall_us,
                         char text[CLOCK_TEXT_SIZE]);

/* The same with a dash for each digit and letter of a field. */
void clock_format_dashes(const char *format, char text[CLOCK_TEXT_SIZE]);

/* Writes the longest of H:MM:SS, MM:SS, 1h40 and 12h that fits, or dashes. */
void timer_format(const struct shape *shape, uint64_t seconds, const struct text_style *style,
                  char text[CLOCK_TEXT_SIZE]);

/* day-names.c */

/*
 * Writes one strftime(3) field that names a day or a month, as UTF-8 in the environment's locale.
 * Returns false if the locale is not installed, or if the fonts cannot show the name.
 */
bool day_name_write(const char *field, const struct tm *time, char *text, size_t size);

// SPDX-License-Identifier: MIT
#pragma once

#include <time.h>

#include "common/macros.h"

/*
 * Writes one strftime(3) field that names a day or a month, in the language of the environment, as
 * UTF-8. Returns false if there is no such locale, or if the fonts cannot show the name.
 */
bool day_name_write(const char *field, const struct tm *time, char *text, size_t size);

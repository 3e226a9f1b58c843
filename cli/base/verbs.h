// SPDX-License-Identifier: MIT
/* The function of each verb, grouped by directory. Each returns the exit status. */
#pragma once

#include "base/command.h"

/* show/ */
verb_function verb_text, verb_number, verb_bar, verb_clock, verb_timer, verb_raw, verb_spinner,
    verb_leds, verb_image, verb_page, verb_notify, verb_clear;

/* control/ */
verb_function verb_status, verb_list, verb_on, verb_off, verb_toggle, verb_brightness,
    verb_indicator, verb_pwm, verb_reload, verb_keys, verb_sim, verb_set, verb_add, verb_unset;

/* system/ */
verb_function verb_doctor, verb_try;

/* watch/, identify/, import/ and setup/ */
verb_function verb_watch, verb_identify, verb_import, verb_setup;

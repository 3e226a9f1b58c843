// SPDX-License-Identifier: MIT
#pragma once

#include <pthread.h>

/* Starts a joinable thread with a small stack. Returns a negative errno on failure. */
int thread_start(pthread_t *ret, void *(*run)(void *userdata), void *userdata);

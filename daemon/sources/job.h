// SPDX-License-Identifier: MIT
/* One turn of a reader that may block, in a thread that ends with it. */
#pragma once

#include "sources/readers.h"

struct job;

/* `done` is called from the event loop. Returns NULL and reading->why if no thread can be had. */
struct job *job_start(const struct reader *reader, struct reading *reading, void (*done)(void *),
                      void *userdata);

/* Returns false while the reader is at work, and then its reading and its result. */
bool job_collect(const struct job *job, struct reading *ret, int *ret_result);

/* This never waits. A thread that hangs frees the rest if it ever returns. Accepts NULL. */
void job_free(struct job *job);

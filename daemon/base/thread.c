// SPDX-License-Identifier: MIT
#include "base/thread.h"

#define STACK_SIZE ((size_t)256 * 1024)

int thread_start(pthread_t *ret, void *(*run)(void *userdata), void *userdata)
{
    pthread_attr_t attributes;

    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    int error = pthread_create(ret, &attributes, run, userdata);
    pthread_attr_destroy(&attributes);
    return -error;
}

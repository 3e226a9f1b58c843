// SPDX-License-Identifier: MIT
#include "input/input.h"

#include "common/time.h"

/* Repeats start after the long press, or after this long if there is none. */
#define REPEAT_DELAY_US (600 * USEC_PER_MSEC)

const char *const key_action_names[] = {"press", "release", "long", "repeat"};

void key_tracker_update(struct key_tracker *tracker, uint64_t pressed, uint64_t usec)
{
    key_tracker_tick(tracker, usec);
    FOR_EACH_BIT64 (key, tracker->pressed & ~pressed) {
        tracker->pressed &= ~BIT64(key);
        tracker->repeating &= ~BIT64(key);
        tracker->emit(tracker->userdata, key, KEY_ACTION_RELEASE, usec);
    }
    FOR_EACH_BIT64 (key, pressed & ~tracker->pressed) {
        tracker->pressed |= BIT64(key);
        tracker->due_us[key] = tracker->long_press_us || tracker->repeat_us
                                   ? usec + (tracker->long_press_us ?: REPEAT_DELAY_US)
                                   : NEVER;
        tracker->emit(tracker->userdata, key, KEY_ACTION_PRESS, usec);
    }
}

uint64_t key_tracker_tick(struct key_tracker *tracker, uint64_t usec)
{
    uint64_t next_us = NEVER, repeat_us = tracker->repeat_us;

    FOR_EACH_BIT64 (key, tracker->pressed) {
        uint64_t *due_us = &tracker->due_us[key];

        if (*due_us <= usec) {
            bool is_long = tracker->long_press_us && !(tracker->repeating & BIT64(key));

            tracker->emit(tracker->userdata, key, is_long ? KEY_ACTION_LONG : KEY_ACTION_REPEAT,
                          *due_us);
            tracker->repeating |= BIT64(key);
            /*
             * Repeats that were missed are dropped. Sent in a burst, they would move a value
             * further than the user meant.
             */
            *due_us = repeat_us ? usec + repeat_us - (usec - *due_us) % repeat_us : NEVER;
        }
        next_us = MIN(next_us, *due_us);
    }
    return next_us;
}

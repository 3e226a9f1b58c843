// SPDX-License-Identifier: MIT
/* The library's events, for a caller that is slow to take them. */
#include "queue.h"
#include "unit.h"

TEST(changes_in_a_row_are_one_event_and_nothing_else_is_lost)
{
    enum {
        CHANGED = LEDPANEL_EVENT_CHANGED,
        TURN = LEDPANEL_EVENT_TURN
    };
    static const unsigned pushed[] = {CHANGED, CHANGED, TURN, TURN, CHANGED, CHANGED, TURN};
    static const unsigned taken[] = {CHANGED, TURN, TURN, CHANGED, TURN};
    struct queue queue = {0};

    for (size_t i = 0; i < ELEMENTSOF(pushed); i++)
        queue_push(&queue, (struct ledpanel_event){.type = pushed[i]});
    for (size_t i = 0; i < ELEMENTSOF(taken); i++) {
        const struct ledpanel_event *event = queue_take(&queue);

        assert_int_equal(event ? event->type : 0, taken[i]);
    }
    assert_null(queue_take(&queue));
    queue_done(&queue);
}

RUN_TESTS(T(changes_in_a_row_are_one_event_and_nothing_else_is_lost))

// SPDX-License-Identifier: MIT
/* Findings pass from the daemon to `doctor` as text, among whatever else the daemon prints. */
#include "common/finding.h"
#include "unit.h"

TEST(only_whole_findings_are_read)
{
    _cleanup_(findings_done) struct findings findings = {0};
    char text[] = "A line of the log\n"
                  "fault\tlines\tfront\tGPIO4 is in use\tstop its holder\n"
                  "fault\tlines\tfront\tcut short\n"
                  "no level\ta\tb\tc\td\n"
                  "\n"
                  "warning\tlogind\t\tit sleeps\t\n";

    findings_read(&findings, text);
    assert_int_equal(findings.count, 2);
    assert_int_equal(findings.items[0].level, FINDING_FAULT);
    assert_string_equal(findings.items[0].check, "lines");
    assert_string_equal(findings.items[0].panel, "front");
    assert_string_equal(findings.items[0].text, "GPIO4 is in use");
    assert_string_equal(findings.items[0].remedy, "stop its holder");
    assert_int_equal(findings.items[1].level, FINDING_WARNING);
    assert_string_equal(findings.items[1].remedy, "");
}

RUN_TESTS(T(only_whole_findings_are_read))

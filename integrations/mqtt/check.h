// SPDX-License-Identifier: MIT
#pragma once

/* Tests the file, the connection and the login, prints a line for each, and returns the status. */
int check_run(const char *path);

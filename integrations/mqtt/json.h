// SPDX-License-Identifier: MIT
#pragma once

#include <cJSON.h>

#include "common/macros.h"

DEFINE_CLEANUP(cJSON *, cJSON_Delete)

#define _cleanup_json_ _cleanup_(cJSON_Deletep)

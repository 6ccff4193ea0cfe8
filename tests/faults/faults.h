// A build of the program in which any one allocation or Vulkan call can be made to fail.
//
// BRUME_FAULT_LOG names a file that gets a line "CALL SITE N" for each point that could fail: the
// Nth time that the code at SITE made CALL. Its last line counts the allocations never freed.
// BRUME_FAULT="CALL SITE N" fails that point. Sites keep their meaning whatever the threads do.
#pragma once

#include <stdbool.h>

#define FAULT_HERE(call) fault_strikes(call, __builtin_return_address(0))
bool fault_strikes(const char *call, const void *site);

void fault_log(const char *what, long count);

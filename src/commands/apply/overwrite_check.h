// Makes sure, before anything is written, that a run will lose nothing.
#pragma once

#include "commands/apply/pairs.h"

// Notes every pair's inputs. Refuses an output that is an input, and two images with one output.
bool overwrite_check(const Pairs *pairs, Error *error);

// Making a film of the whole shot in the window. The viewer draws each frame as it would a still,
// but at the film's size.
#pragma once

#include "workbench/workbench.h"

// To a free name in the working folder.
void filming_start(Workbench *bench);
// The renderer holds all the samples of `frame`. Adds it, and goes on to the next moment.
void filming_take(Workbench *bench, const Frame *frame);
void filming_cancel(Workbench *bench);
void filming_fail(Workbench *bench, const Error *mistake);

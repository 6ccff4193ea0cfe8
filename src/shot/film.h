// Pictures streamed to the ffmpeg program, as a film that appears under its name only when whole.
#pragma once

#include "image/image.h"
#include "os/file.h"
#include "os/process.h"
#include "shot/shot.h"

// Start from zero. It must not move.
typedef struct Film {
    Output output;
    Process ffmpeg;
} Film;

// Whether the name ends in .mp4 or .webm.
bool film_is_named(const char *path);
// Finds out, before long work, whether there is an ffmpeg that can write it.
bool film_check(const char *path, Error *error);
// "mp4", or "webm" if ffmpeg can write only that.
const char *film_extension(void);
// film.size, or else the picture's.
VkExtent2D film_size(const Settings *settings);
// How many frames lead from `start` to the last key, or else once through the animation; or 0.
double film_frame_count(const Shot *shot, double start, double fps);

bool film_open(Film *film, const char *path, VkExtent2D size, double fps, Error *error);
// SAMPLE_U8, of that size.
bool film_add(Film *film, const Image *picture, Error *error);
bool film_commit(Film *film, Error *error);
// Safe on a zeroed or committed Film.
void film_abandon(Film *film);

#include "apply/unused.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

// Why the key has no effect, or NULL.
static const char *reason(const Settings *settings, SettingId id, Uses uses, const Image *image) {
    switch (id) {
    case SCENE_NAME:
    case SCENE_CAMERA:
    case SCENE_ANIMATION:
        return uses.has_scene ? NULL : "no glTF file gives the cameras";
    case CAMERA_FOV:
        return uses.has_intrinsics ? "the intrinsics replace it" : NULL;
    case IMAGE_SIZE:
        return (uint32_t)settings->image.size[0] == image->width &&
                       (uint32_t)settings->image.size[1] == image->height
                   ? NULL
                   : "the size is the image's";
    case IMAGE_TONEMAP:
        return uses.grades_output || settings->image.tonemap == TONE_MAP_NONE
                   ? NULL
                   : "floats are never graded";
    case IMAGE_EXPOSURE:
        return uses.grades_output ? NULL : "floats are never graded";
    case IMAGE_FOG_QUALITY:
        return "every pixel gets its own samples";
    case IMAGE_SHOW:
        return "there are no debug views";
    case COMPARE_ENABLED:
        return "there is no split screen";
    case FILM_SIZE:
    case FILM_FPS:
        return "it writes no film";
    case SKY_SHADOWS:
    case SUN_SHAFT_SAMPLES:
        return "an image casts no shadows";
    case LAMPS_SCALE:
        return "there are no lamps but the preset's";
    default:
        return setting_table[id].section == SECTION_SKY && id != SKY_DISTANCE &&
                       !settings->scattering.multiple
                   ? "the image has its own sky"
                   : NULL;
    }
}

static bool differs(const Settings *settings, const Settings *defaults, Key key) {
    Path value, usual;
    settings_get_text(settings, key, value.text, sizeof value.text);
    settings_get_text(defaults, key, usual.text, sizeof usual.text);
    return strcmp(value.text, usual.text) != 0;
}

static void warn_of_wisps(const Settings *settings, const Settings *used,
                          const Settings *defaults) {
    static const SettingId kinds[][4] = {
        {FOG_WISP_HEIGHT, FOG_WISP_SIZE, FOG_WISP_SEED, FOG_WIND},
        {VOLUME_WISP_HEIGHT, VOLUME_WISP_SIZE, VOLUME_WISP_SEED, VOLUME_WIND}};
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
        const SettingId *ids = kinds[kind];
        for (unsigned i = 0; i < section_table[setting_table[ids[0]].section].count; i++) {
            Key height = KEY_AT(ids[0], i);
            bool is_uniform = ids[0] == FOG_WISP_HEIGHT &&
                              settings->fog[i].model == BRUME_MODEL_UNIFORM &&
                              used->fog[i].model == BRUME_MODEL_UNIFORM;
            for (size_t k = 0; k < COUNT_OF(*kinds); k++) {
                Key key = KEY_AT(ids[k], i);
                if (!settings_given(settings, key) || !differs(settings, defaults, key))
                    continue;
                if (is_uniform)
                    warning("apply ignores %s: uniform fog has no boundary", key_name(key).text);
                else if (!differs(settings, defaults, height) && !differs(used, defaults, height))
                    warning("apply ignores %s: %s is 0", key_name(key).text, key_name(height).text);
            }
        }
    }
}

bool warn_of_unused(const Settings *settings, const Settings *used, Uses uses, const Image *image,
                    Error *error) {
    Settings *defaults = memory_new(1, sizeof *defaults, error);
    if (!defaults)
        return false;
    settings_init(defaults);
    const char *said = NULL; // one word of a whole sky is enough
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        const char *why =
            settings_given(settings, KEY(id)) ? reason(settings, id, uses, image) : NULL;
        if (why && why != said && differs(settings, defaults, KEY(id)))
            warning("apply ignores %s: %s", key_name(KEY(id)).text, said = why);
    }
    warn_of_wisps(settings, used, defaults);
    free(defaults);
    return true;
}

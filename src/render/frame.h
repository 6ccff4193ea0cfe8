// Everything that one frame depends on, besides the scene and the panorama.
#pragma once

#include "base/vector.h"

#include <brume/vulkan.h>

#define FRAMES_IN_FLIGHT 2

// `target` differs from `eye`. If `up` is parallel to the view, another axis stands in for it.
typedef struct Camera {
    Vec3 eye, target, up;
    double fov;          // vertical, in degrees
    double ortho_height; // above 0: orthographic
} Camera;

// Unit vectors.
typedef struct CameraAxes {
    Vec3 right, up, forward;
} CameraAxes;

bool camera_same(Camera a, Camera b);
CameraAxes camera_axes(const Camera *camera);
// The ray through (x, y), in pixels from the image's top left corner. The direction is a unit
// vector.
void camera_ray(const Camera *camera, VkExtent2D size, double x, double y, Vec3 *origin,
                Vec3 *direction);

// A gradient, which three equal colours make flat; or the renderer's panorama, if it has one.
typedef struct Sky {
    Vec3 zenith, horizon, ground;
    Vec3 afterglow;                  // added low in the gradient, on the sun's side
    const struct SkyLight *panorama; // as it lights the fog; a renderer puts its own here
    double intensity;                // multiplies either
    double rotation;                 // of the panorama about Y, in degrees
    double sun_glow; // how brightly the gradient shows the sun's disc and halo; 0 for not at all
    double clouds;   // the share of the gradient that thin clouds cover, from 0 to 1
    double shadows;  // how fully the scene blocks its light, from 0 to 1
    double distance; // for the fog; 0 is infinite
} Sky;

typedef struct Sun {
    Vec3 direction; // toward it, of any length
    Vec3 irradiance;
    bool shadows;
} Sun;

// A further directional light. It lights surfaces alone, and casts no shadow.
typedef struct FillLight {
    Vec3 direction, irradiance; // as the sun's
} FillLight;

enum { MAX_FILL_LIGHTS = 3 };

typedef struct Fog {
    BrumeLayer layers[BRUME_MAX_LAYERS];
    size_t layer_count;
    const BrumeVolume *volumes; // the two sides of a frame have the same ones, or one has none
    size_t volume_count;
    bool multiple; // every bounce
    bool glow;
    double follow_smoothing; // as given, or 0
    bool lacks_droplets;     // whatever its layers and volumes say, for a comparison
} Fog;

// What lies under the fog, for every bounce.
typedef struct FogGround {
    double height; // along the first layer's normal
    Vec3 color;
} FogGround;

// Of the grid that shows a layer's plane.
static inline Vec3 plane_color(size_t layer) {
    const Vec3 colors[BRUME_MAX_LAYERS] = {
        {1, 0.35, 0.03}, {0.03, 0.6, 1}, {0.9, 0.1, 0.6}, {0.3, 0.9, 0.1}};
    return colors[layer];
}

typedef enum ToneMap { TONE_MAP_NONE, TONE_MAP_NEUTRAL, TONE_MAP_FILMIC, TONE_MAP_SOFT } ToneMap;

typedef enum Show {
    SHOW_IMAGE,
    SHOW_POSITION,
    SHOW_NORMAL,
    SHOW_BASE_COLOR,
    SHOW_OPTICAL_DEPTH,
    SHOW_TRANSMITTANCE,
    SHOW_INSCATTER,
} Show;

typedef struct Frame {
    Camera camera;
    Sky sky;
    Sun sun;
    FillLight fills[MAX_FILL_LIGHTS];
    size_t fill_count;
    const BrumeLamp *lamps; // the scene's own and the preset's
    size_t lamp_count;
    bool lamp_shadows;
    Fog fog;
    double time; // in seconds, for the wind
    FogGround ground;
    const BrumeLand *land; // or NULL, as is the next
    const BrumeMaps *maps;
    BrumeQuality fog_quality;
    uint32_t shaft_samples, lamp_samples; // 0 is the default quality
    bool shafts;                          // whether the sun's shadows fall in the fog too

    // A split screen: right of `split`, a fraction of the width, `other_fog` stands in for `fog`.
    bool compare;
    double split;
    Fog other_fog;

    Show show;
    uint32_t shown_planes; // bit i draws a grid on the plane of layer i

    ToneMap tone_map;
    double exposure; // in stops
    bool dither;
} Frame;

// What the renderer keeps between frames. Only the files that stand behind renderer.h see it: a
// pass is given a Drawing, and its own part of this.
#pragma once

#include "render/bindings.h"
#include "render/device_scene.h"
#include "render/exposure.h"
#include "render/lamp_shadow_pass.h"
#include "render/panorama.h"
#include "render/pipelines.h"
#include "render/renderer.h"
#include "render/shadow_pass.h"
#include "render/sky_shadow_pass.h"
#include "render/slot.h"
#include "render/targets.h"

struct Renderer {
    Gpu *gpu;
    RendererDesc desc;
    BrumePassDesc fog_desc;
    BrumePass *fog;
    Bindings bindings;
    Pipelines pipelines;

    DeviceScene scene;
    Panorama panorama;
    SunShadows sun_shadows;
    LampShadows lamp_shadows;
    SkyShadows sky_shadows;
    Targets targets;

    Slot slots[FRAMES_IN_FLIGHT];
    uint32_t slot;
    bool has_image, has_mean;   // whether anything is drawn, and whether it is a mean of samples
    double light_scale;         // the pre-exposure that it has
    ScaledLights scaled_lights; // of a pre-exposed frame
    Vec3 last_eye;
    RenderStats stats;
};

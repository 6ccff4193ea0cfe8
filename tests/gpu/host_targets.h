// What a host has: a colour target and a depth buffer, with one sample or several, and a pass.
#pragma once

#include "host_scene.h"

enum { HOST_WIDTH = 640, HOST_HEIGHT = 400 };

typedef struct Host {
    int samples;
    BrumePass *pass; // it can draw over `color`, and write `output`
    GpuImage color, depth, output, resolved, painted;
    GpuSets sets;
    VkDescriptorSet set;
    VkSampler sampler;
    VkPipelineLayout layout;
    VkPipeline paint;
} Host;

typedef float HostPicture[HOST_HEIGHT][HOST_WIDTH][4];

typedef enum HostExtra { HOST_PLAIN, HOST_HOLDS_SRGB, HOST_SPREADS } HostExtra;

// `format` is that of `color`: RGBA16F, or BGRA8 with or without sRGB. It has no storage use.
void host_create(Host *host, VkFormat format, int samples, HostExtra extra);
void host_destroy(Host *host);

// Draws the views. Outside them lies a black surface at the near plane, and `output` is all -1.
void host_paint(Host *host, const View *views, size_t count);
// For a record that writes `output`.
BrumeImages host_images(const Host *host, const View *view, uint32_t slot);

// These record into fixture.commands. The drawing ends with vkCmdEndRendering.
VkCommandBuffer host_begin(Host *host);
void host_begin_drawing(Host *host);
// Runs the commands, and reads `output` or `color` as linear RGBA.
void host_finish(Host *host, GpuImage *image, HostPicture picture);

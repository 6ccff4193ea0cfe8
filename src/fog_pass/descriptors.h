// The layouts and descriptor sets that follow from the table of resources.
#pragma once

#include "fog_pass/resources.h"

#define BRUME_SET_COUNT 3

typedef struct BrumeDescriptors {
    VkDescriptorSetLayout layouts[BRUME_SET_COUNT];
    VkPipelineLayout pipeline_layout;
    VkDescriptorPool pool;
    VkSampler nearest, linear; // which every image shares
} BrumeDescriptors;

// The pool holds `counts` sets of each layout. Destroy them after a failure too.
BrumeResult brume_descriptors_create(const BrumeDevice *device,
                                     const uint32_t counts[BRUME_SET_COUNT],
                                     BrumeDescriptors *descriptors, BrumeError *error);
void brume_descriptors_destroy(const BrumeDevice *device, const BrumeDescriptors *descriptors);

BrumeResult brume_set_allocate(const BrumeDevice *device, const BrumeDescriptors *descriptors,
                               uint32_t number, VkDescriptorSet *set, BrumeError *error);

// Writes those of the resources that belong in a set of this number.
void brume_set_write(const BrumeDevice *device, uint32_t number, VkDescriptorSet set,
                     const BrumeResources *resources);
// Writes a view of the host's in a resource's place.
void brume_set_write_image(const BrumeDevice *device, VkDescriptorSet set, BrumeResourceId id,
                           VkImageView view, VkImageLayout layout);
void brume_set_write_samplers(const BrumeDevice *device, const BrumeDescriptors *descriptors,
                              VkDescriptorSet set);
// Writes the image that a dispatch fills, in its own set.
void brume_set_write_target(const BrumeDevice *device, VkDescriptorSet set, VkImageView view);

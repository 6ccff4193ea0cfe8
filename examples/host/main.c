/* A small engine with brume's fog added. This file holds all that the fog needs; the others are the
 * engine as it was before. Run it as: host picture.ppm */
#include "engine.h"

#include <brume/vulkan.h>

#include <string.h>

static BrumeResult create_fog(const Engine *engine, BrumePass **pass, BrumeError *error) {
    BrumePassDesc desc = {.struct_size = sizeof desc,
                          .device = engine->device,
                          .get_device_proc_addr = vkGetDeviceProcAddr,
                          .properties = &engine->properties,
                          .memory_properties = &engine->memory,
                          .output_format = HDR_FORMAT,
                          .largest_size = {WIDTH, HEIGHT}};
    return brume_pass_create(&desc, pass, error);
}

static BrumeResult record_fog(const Engine *engine, const View *view, BrumePass *pass,
                              BrumeError *error) {
    BrumeLayer mist = BRUME_LAYER_INIT;
    mist.plane[3] = -3; /* fog below y = 3 */
    mist.density = 0.08;
    mist.sharpness = 0.04;
    BrumeFrame frame = {.struct_size = sizeof frame, .layers = &mist, .layer_count = 1};
    memcpy(frame.eye, view->eye, sizeof frame.eye);
    BrumeImages images = {.struct_size = sizeof images,
                          .size = {WIDTH, HEIGHT},
                          .color = engine->color.view,
                          .color_layout = VK_IMAGE_LAYOUT_GENERAL,
                          .output = engine->color.view,
                          .depth = engine->depth.view};
    memcpy(images.projection, view->camera.projection, sizeof images.projection);
    memcpy(images.view, view->camera.view, sizeof images.view);
    BrumeResult result = brume_pass_update(pass, engine->commands, &frame, error);
    return result == BRUME_OK ? brume_pass_record(pass, engine->commands, &images, error) : result;
}

int main(int argc, char **argv) {
    Engine engine;
    BrumePass *fog;
    BrumeError error;
    engine_create(&engine, HDR_FORMAT, VK_SAMPLE_COUNT_1_BIT);
    if (create_fog(&engine, &fog, &error) != BRUME_OK)
        engine_stop(error.message);

    const View view = engine_view((VkRect2D){{0, 0}, {WIDTH, HEIGHT}}, 0, 5);
    engine_draw_scene(&engine, &view, 1);
    if (record_fog(&engine, &view, fog, &error) != BRUME_OK)
        engine_stop(error.message);
    engine_save_frame(&engine, engine.color, argc > 1 ? argv[1] : "picture.ppm");

    brume_pass_destroy(fog);
    engine_destroy(&engine);
    return 0;
}

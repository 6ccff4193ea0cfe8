#include "settings/builtin/measures.h"

#include "base/quantile.h"

void measures_take(const Subject *subject, Measures *measures) {
    const DepthSamples *samples = &measures->samples;
    depth_samples_take(subject, &measures->samples);
    Vec3 view = vec3_sub(subject->camera.target, subject->camera.eye);
    measures->eye = subject->camera.eye;
    measures->ahead =
        view.x != 0 || view.z != 0 ? vec3_unit(vec3(view.x, 0, view.z)) : vec3(0, 0, -1);
    measures->near = depth_samples_distance(samples, 0.1);
    measures->middle =
        fmax(depth_samples_distance(samples, 0.5), 1e-6 * box_radius(subject->bounds));
    measures->far = fmax(depth_samples_distance(samples, 0.95), measures->middle);
    measures->floor = depth_samples_height(samples, 0.04);
    measures->relief =
        fmax(depth_samples_height(samples, 0.97) - measures->floor, measures->middle / 8);
    double headroom = measures->eye.y - measures->floor;
    bool is_above = headroom > measures->middle / 100 && !samples->is_guess;
    measures->headroom = is_above ? headroom : measures->relief;
    measures->is_deep = !samples->is_guess && measures->far > 3.5 * measures->near;
    // A view with much sky in it is spared the test.
    measures->is_indoors = !subject->is_framed && samples->count > DEPTH_SAMPLES * 8 / 10 &&
                           measures_openness(measures, subject->scene) < 0.5;
}

double measures_openness(const Measures *measures, const Scene *scene) {
    return scene ? depth_samples_lit_share(&measures->samples, scene, vec3(0, 1, 0), measures->far)
                 : 1;
}

double measures_paleness(const Scene *scene) {
    const double usual = 0.35; // of a texture
    double sum = usual, corners = 1;
    for (size_t i = 0; scene && scene->material_count > 0 && i < scene->instance_count; i++) {
        const Primitive *primitive = &scene->primitives[scene->instances[i].primitive];
        const Material *material = &scene->materials[primitive->material];
        const bool is_painted =
            primitive->colors || material->textures[TEXTURE_BASE_COLOR].image >= 0;
        sum += primitive->index_count * vec3_max(vec3_from_floats(material->base_color)) *
               (is_painted ? usual : 1);
        corners += primitive->index_count;
    }
    return sum / corners;
}

double measures_level(const Measures *measures, double share) {
    double rise = fmax(depth_samples_height(&measures->samples, share) - measures->floor,
                       0.8 * share * measures->relief);
    return measures->floor + fmin(rise, 0.85 * share * measures->headroom);
}

double measures_density(const Measures *measures, double top, double depth, double optical_depth) {
    BrumeLayer layer = BRUME_LAYER_INIT;
    layer.plane[3] = -top;
    layer.density = 1 / measures->middle;
    layer.sharpness = layer.density / depth;
    double gathered[DEPTH_SAMPLES], eye[3], point[3], channels[3];
    size_t count = 0;

    for (size_t i = 0; i < measures->samples.count; i++) {
        vec3_to_doubles(measures->samples.items[i].origin, eye);
        vec3_to_doubles(measures->samples.items[i].point, point);
        brume_optical_depth(&layer, 1, eye, point, channels);
        if (channels[0] > 0)
            gathered[count++] = channels[0];
    }
    // The lower bound keeps the density modest when the rays barely enter the fog.
    return layer.density * optical_depth / fmax(count ? quantile(gathered, count, 0.85) : 1, 0.05);
}

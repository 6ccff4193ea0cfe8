// Gives each sample of a multisampled colour its own fog, and writes their mean.
#version 450
#define HOST_TEXTURE texture2DMS
#include "fog/pass.glsl"

void main() {
    ivec2 pixel = push.area.xy + ivec2(gl_GlobalInvocationID.xy);
    if (!is_in_area(pixel))
        return;

    uint shares = kept_shares(pixel);
    vec4 color = vec4(0.0);
    mat2x3 mean = mat2x3(0.0);
    for (int k = 0; k < SAMPLES; k++) {
        mat2x3 fog = kept_fog(pixel, share_of(shares, k));
        color += fogged(decoded(texelFetch(color_image, pixel, k)), BrumeFog(fog[0], fog[1]));
        mean += fog / float(SAMPLES);
    }
    write_outputs(pixel, color / float(SAMPLES), BrumeFog(mean[0], mean[1]));
}

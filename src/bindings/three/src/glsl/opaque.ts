// The shaders that fog opaque surfaces and the sky, from the depth buffer.
import { VIEW_GLSL } from '../view.js';

/** A ray for each texel. The lit fog comes before this. */
export const RAYS = /* glsl */ `
uniform highp sampler2D depth_buffer;
uniform vec2 pixels_per_texel;
layout(location = 0) out vec4 out_transmittance;
layout(location = 1) out vec4 out_light;
layout(location = 2) out vec4 out_sunlight;
layout(location = 3) out float out_depth;

// As brume_lit_fog, but with the sunlight and its lit share apart, as the Vulkan pass has them.
BrumeLight trace(BrumeThreeRay seen, out vec3 transmittance) {
    BrumeRay ray =
        brume_lit_ray(seen.origin, seen.direction, seen.reach, brume_jitter(gl_FragCoord.xy));
    BrumeClosedForm closed = brume_closed_form(ray);
    BrumeLight light = brume_light(ray, closed);
    transmittance = closed.unlit.transmittance;
    return light;
}

void main() {
    vec2 pixel = floor(gl_FragCoord.xy * pixels_per_texel) + 0.5;
    float depth = texelFetch(depth_buffer, ivec2(pixel), 0).r;
    float ahead = depth == brume_three_far_depth ? 1e15 : brume_three_ahead(depth);
    vec3 transmittance;
    BrumeLight light = trace(brume_three_ray(pixel, ahead), transmittance);

    vec3 sunlight = min(light.unshadowed, 65000.0), weights = sunlight + 1e-20;
    out_transmittance = vec4(transmittance, 1.0);
    out_light =
        vec4(min(brume_inscatter(light), 65000.0), 1.0 - dot(transmittance, vec3(1.0 / 3.0)));
    out_sunlight = vec4(sunlight, dot(light.lit_share, weights) / dot(vec3(1.0), weights));
    out_depth = depth;
}
`;

/** Shares the shadow samples among like rays, and finds the outlines. */
export const SMOOTH = /* glsl */ `
${VIEW_GLSL}
uniform highp sampler2D lights, sunlights, depths;
uniform bool has_shafts;
layout(location = 0) out vec4 out_inscatter;
layout(location = 1) out float out_split;

vec4 near_by(sampler2D image, int x, int y) {
    ivec2 texel = ivec2(gl_FragCoord.xy) + ivec2(x, y);
    return texelFetch(image, clamp(texel, ivec2(0), textureSize(image, 0) - 1), 0);
}

// Only the lit share is noisy, so lamps and the edges of wisps stay sharp. Weights of 1, 2, 2, 2, 1
// count each of the jitter's four phases equally.
float shared_share(float opacity) {
    vec2 sum = vec2(0.0);
    for (int y = -2; y <= 2; y++) {
        for (int x = -2; x <= 2; x++) {
            float other = near_by(lights, x, y).a;
            float unlike = 6.0 * (other - opacity) / (max(other, opacity) + 1e-3);
            float weight = (abs(x) < 2 ? 2.0 : 1.0) * (abs(y) < 2 ? 2.0 : 1.0);
            sum += weight * exp(-unlike * unlike) * vec2(near_by(sunlights, x, y).a, 1.0);
        }
    }
    return sum.x / sum.y;
}

// The depth that parts the two sides of an outline, or the far plane's if there is none.
float split() {
    float least = 1.0, most = 0.0, bend = 0.0, own = near_by(depths, 0, 0).r;
    for (int y = -1; y <= 1; y++) {
        for (int x = -1; x <= 1; x++) {
            float depth = near_by(depths, x, y).r;
            least = min(least, depth);
            most = max(most, depth);
            bend = max(bend, abs(depth + near_by(depths, -x, -y).r - 2.0 * own));
        }
    }
    float a = brume_three_ahead(least), b = brume_three_ahead(most);
    bool meets_sky = least < most && (least == 0.0 || most == 1.0);
    // A steep plane's depth changes fast too, but evenly.
    bool steps = abs(a - b) > 0.02 * min(a, b) && bend > 0.25 * (most - least);
    return meets_sky || steps ? 0.5 * (least + most) : brume_three_far_depth;
}

void main() {
    vec4 light = near_by(lights, 0, 0), sunlight = near_by(sunlights, 0, 0);
    if (has_shafts)
        light.rgb += sunlight.rgb * (shared_share(light.a) - sunlight.a);
    out_inscatter = clamp(light, 0.0, 65000.0);
    out_split = split();
}
`;

/**
 * Blends the transmittance or the inscatter onto one side of each outline. The depth test picks
 * that side's samples, so a multisampled outline stays smooth.
 */
export const BLEND = /* glsl */ `
uniform highp sampler2D values, depths, splits;
uniform float brume_three_far_depth;
uniform bool is_far_side, is_transmittance;
varying vec2 place;

vec4 side_mean(vec2 at, float split) {
    ivec2 last = textureSize(values, 0) - 1;
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (int y = -1; y <= 1; y++) {
        for (int x = -1; x <= 1; x++) {
            ivec2 texel = clamp(ivec2(at) + ivec2(x, y), ivec2(0), last);
            float beyond = (texelFetch(depths, texel, 0).r - split) * (brume_three_far_depth - 0.5);
            // Bilinear, with a floor for when this side has none of the nearest four.
            vec2 tent = max(1.0 - abs(floor(at) + vec2(x, y) + 0.5 - at), 0.0) + 1e-3;
            float weight = tent.x * tent.y * ((beyond > 0.0) == is_far_side ? 1.0 : 1e-9);
            sum += weight * texelFetch(values, texel, 0);
            total += weight;
        }
    }
    return sum / total;
}

void main() {
    vec2 at = place * vec2(textureSize(values, 0));
    float split = texelFetch(splits, ivec2(at), 0).r;
    gl_FragDepth = split;
    if (split != brume_three_far_depth)
        gl_FragColor = side_mean(at, split);
    else if (is_far_side)
        discard;
    else
        gl_FragColor = textureLod(values, place, 0.0);
    if (is_transmittance)
        gl_FragColor.a = dot(gl_FragColor.rgb, vec3(1.0 / 3.0));
}
`;

// The shaders that fog opaque surfaces and the sky, from the depth buffer.
import { VIEW_GLSL } from './view.js';

/** A ray for each texel. The lit fog comes before this. */
export const RAYS = /* glsl */ `
uniform highp sampler2D depth_buffer;
uniform vec2 pixels_per_texel;

// As brume_lit_fog, but with the sunlight and its lit share apart, as the Vulkan pass has them.
// Each column goes to an image.
mat4 brume_three_trace(vec2 texel) {
    vec2 pixel = floor(texel * pixels_per_texel) + 0.5;
    float depth = texelFetch(depth_buffer, ivec2(pixel), 0).r;
    float ahead = depth == brume_three_far_depth ? 1e15 : brume_three_ahead(pixel, depth);
    BrumeThreeRay seen = brume_three_ray(pixel, ahead);
    BrumeRay ray = brume_lit_ray(seen.origin, seen.direction, seen.reach, brume_jitter(texel));
    BrumeClosedForm closed = brume_closed_form(ray);
    BrumeLight light = brume_light(ray, closed);
    vec3 transmittance = closed.unlit.transmittance;
    BrumeFog fog = brume_three_with_halos(ray, BrumeFog(transmittance, brume_inscatter(light)));

    vec3 sunlight = min(light.unshadowed, 65000.0), weights = sunlight + 1e-20;
    float clear = dot(transmittance, vec3(1.0 / 3.0));
    return mat4(vec4(transmittance, clear), vec4(min(fog.inscatter, 65000.0), 1.0 - clear),
                vec4(sunlight, dot(light.lit_share, weights) / dot(vec3(1.0), weights)),
                vec4(depth));
}
`;

/** Shares the shadow samples among like rays, and finds the outlines. */
export const SMOOTH = /* glsl */ `
${VIEW_GLSL}
uniform highp sampler2D lights, sunlights, depths;
uniform vec2 pixels_per_texel;
uniform float has_shafts;

ivec2 near_by(vec2 texel, int x, int y) {
    return clamp(ivec2(texel) + ivec2(x, y), ivec2(0), textureSize(lights, 0) - 1);
}

// Rays are alike if their opacities are, and their light without shadows. Behind an outline, a lamp
// may change only the second.
vec2 traits_of(vec4 light, vec4 sunlight) {
    return vec2(light.a + 1e-3, sunlight.r + sunlight.g + sunlight.b + 1e-9);
}

// Only the lit share is noisy, so lamps and the edges of wisps stay sharp. Weights of 1, 2, 2, 2, 1
// count each of the jitter's four phases equally.
float shared_share(vec2 texel, vec2 own) {
    vec2 sum = vec2(0.0);
    for (int y = -2; y <= 2; y++) {
        for (int x = -2; x <= 2; x++) {
            ivec2 at = near_by(texel, x, y);
            vec4 sunlight = texelFetch(sunlights, at, 0);
            vec2 other = traits_of(texelFetch(lights, at, 0), sunlight);
            vec2 unlike = vec2(6.0, 5.0) * (other - own) / max(other, own);
            float weight = (abs(x) < 2 ? 2.0 : 1.0) * (abs(y) < 2 ? 2.0 : 1.0);
            sum += weight * exp(-dot(unlike, unlike)) * vec2(sunlight.a, 1.0);
        }
    }
    return sum.x / sum.y;
}

// The depth that parts the two sides of an outline, or the far plane's if there is none.
float find_split(vec2 texel) {
    float least = 1.0, most = 0.0, bend = 0.0, own = texelFetch(depths, ivec2(texel), 0).r;
    for (int y = -1; y <= 1; y++) {
        for (int x = -1; x <= 1; x++) {
            float depth = texelFetch(depths, near_by(texel, x, y), 0).r;
            float opposite = texelFetch(depths, near_by(texel, -x, -y), 0).r;
            least = min(least, depth);
            most = max(most, depth);
            bend = max(bend, abs(depth + opposite - 2.0 * own));
        }
    }
    vec2 pixel = texel * pixels_per_texel;
    float a = brume_three_ahead(pixel, least), b = brume_three_ahead(pixel, most);
    bool meets_sky = least < most && (least == 0.0 || most == 1.0);
    // A steep plane's depth changes fast too, but evenly.
    bool steps = abs(a - b) > 0.02 * min(a, b) && bend > 0.25 * (most - least);
    return meets_sky || steps ? 0.5 * (least + most) : brume_three_far_depth;
}

// The first two columns go to images.
mat4 brume_three_smooth(vec2 texel) {
    vec4 light = texelFetch(lights, ivec2(texel), 0);
    vec4 sunlight = texelFetch(sunlights, ivec2(texel), 0);
    if (has_shafts > 0.0)
        light.rgb += sunlight.rgb * (shared_share(texel, traits_of(light, sunlight)) - sunlight.a);
    return mat4(clamp(light, 0.0, 65000.0), vec4(find_split(texel)), vec4(0.0), vec4(0.0));
}
`;

/**
 * The transmittance or the inscatter, to blend onto one side of each outline. A depth test against
 * the split picks that side's samples, so a multisampled outline stays smooth.
 */
export const BLEND = /* glsl */ `
uniform highp sampler2D values, depths, splits;
uniform float brume_three_far_depth, is_far_side;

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
            float weight = tent.x * tent.y * ((beyond > 0.0) == (is_far_side > 0.0) ? 1.0 : 1e-9);
            sum += weight * texelFetch(values, texel, 0);
            total += weight;
        }
    }
    return sum / total;
}

// The first column is the value. The second has the split, and 1 if there is anything to draw.
mat4 brume_three_side(vec2 place) {
    vec2 at = place * vec2(textureSize(values, 0));
    float split = texelFetch(splits, ivec2(at), 0).r, draws = 1.0;
    vec4 value = vec4(0.0);
    if (split != brume_three_far_depth)
        value = side_mean(at, split);
    else if (is_far_side > 0.0)
        draws = 0.0;
    else
        value = textureLod(values, place, 0.0);
    return mat4(value, vec4(split, draws, 0.0, 0.0), vec4(0.0), vec4(0.0));
}
`;

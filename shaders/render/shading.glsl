// glTF's metallic-roughness model, under a sun, lamps and a sky that all shine through the fog.
#define BRUME_SET 2
#define BRUME_USES BRUME_FRAME_USES
#include "brume/surface.glsl"
#include "render/environment.glsl"
#include "render/fragment.glsl"
#include "render/shadow.glsl"

struct Reflector {
    vec3 normal, to_eye, diffuse, head_on; // head_on: the specular reflectance along the normal
    float facing, roughness, alpha_squared;
    float gloss; // how far its reflection is that of one ray, and not of the whole sky
};

Reflector reflector_of(Surface surface, float transmission) {
    Reflector r;
    r.normal = surface.normal;
    r.to_eye = toward_eye(surface.position);
    r.diffuse = surface.base_color * ((1.0 - surface.metallic) * (1.0 - transmission));
    r.head_on = mix(vec3(0.04), surface.base_color, surface.metallic);
    r.facing = clamp(dot(r.normal, r.to_eye), 1e-3, 1.0);
    r.roughness = surface.roughness;
    r.gloss = FEATURE(HAS_GLOSS) ? 1.0 - smoothstep(0.2, MATTE_ROUGHNESS, surface.roughness) : 0.0;
    // A perfect mirror would show no highlight of a point of light.
    float alpha = max(surface.roughness * surface.roughness, 0.004);
    r.alpha_squared = alpha * alpha;
    return r;
}

float schlick_weight(float cosine) {
    float x = 1.0 - cosine, x2 = x * x;
    return x2 * x2 * x;
}

// The BRDF times the cosine: Lambert, and GGX with height-correlated Smith masking. Each has
// its own share of the light.
vec3 reflected(Reflector r, vec3 to_light, vec3 for_diffuse, vec3 for_specular) {
    vec3 halfway = unit(to_light + r.to_eye);
    float lit = max(dot(r.normal, to_light), 0.0),
          aligned = clamp(dot(r.normal, halfway), 0.0, 1.0);
    float a2 = r.alpha_squared, spread = aligned * aligned * (a2 - 1.0) + 1.0;
    float masking =
        lit * sqrt(mix(r.facing * r.facing, 1.0, a2)) + r.facing * sqrt(mix(lit * lit, 1.0, a2));
    float specular = 0.5 * a2 / (spread * spread * masking);
    float grazing = schlick_weight(min(dot(r.to_eye, halfway), 1.0));
    return (r.diffuse * (0.96 * (1.0 - grazing)) * for_diffuse +
            mix(r.head_on, vec3(1.0), grazing) * specular * for_specular) *
           (lit / PI);
}

vec3 reflected(Reflector r, vec3 to_light) {
    return reflected(r, to_light, vec3(1.0), vec3(1.0));
}

// The share of an even sky that the specular lobe returns, by Karis's fit to the split sum.
vec3 specular_albedo(Reflector r) {
    vec4 fit = r.roughness * vec4(-1.0, -0.0275, -0.572, 0.022) + vec4(1.0, 0.0425, 1.04, -0.04);
    float edge = min(fit.x * fit.x, exp2(-9.28 * r.facing)) * fit.x + fit.y;
    vec2 terms = vec2(-1.04, 1.04) * edge + fit.zw;
    // Light that bounces between facets makes up what one bounce loses, or rough metal goes dark.
    vec3 albedo =
        (r.head_on * terms.x + terms.y) * (1.0 + r.head_on * (1.0 / (terms.x + terms.y) - 1.0));
    // The fit dips below 0 for rough metal of a pure colour, and passes 1 for a mirror seen edge
    // on.
    return clamp(albedo, 0.0, 1.0);
}

// The fog, occlusion maps and the scene dim the fill lights as they do the sky.
vec3 ambient_light(Reflector r, vec3 position, vec3 sunlit) {
    vec3 sky_share, fog_light, specular = specular_albedo(r), fill = vec3(0.0);
    for (int i = 0; FEATURE(HAS_FILL_LIGHTS) && i < FILL_LIGHTS; i++)
        fill += reflected(r, view.to_fills[i].xyz) * view.fill_lights[i].rgb;
    brume_ambient(position, sky_share, fog_light);
    vec3 mirrored = unit(mix(reflect(-r.to_eye, r.normal), r.normal, r.alpha_squared));
    vec3 from_sky = sky_diffuse(r.normal) * sky_share, diffuse = from_sky + fog_light;
    if (brume_has_diffuse_light()) {
        vec3 solved = brume_diffuse_light(position, r.normal);
        diffuse = solved + fog_light;
        fog_light += max(solved - from_sky, 0.0); // it shows over the sky that is left
    }
    vec3 sky = sky_specular(mirrored, r.roughness), shown = sky * sky_share + fog_light;
    if (FEATURE(HAS_GLOSS) && r.gloss > 0.0) {
        BrumeFog fog = brume_reflected_fog(position, mirrored, sunlit);
        shown = mix(shown, sky * fog.transmittance + fog.inscatter, r.gloss);
    }
    return r.diffuse * (1.0 - specular) * diffuse + specular * shown + fill * sky_share;
}

// The light that leaves a surface toward the eye, without its emission.
vec3 shade(Surface surface, Reflector r, bool is_opaque) {
    BrumeLampList lamps = brume_lamps_at(gl_FragCoord.xy, is_opaque);
    BrumeVolumeList volumes = brume_volumes_at(gl_FragCoord.xy, is_opaque);
    vec3 sunlit = vec3(1.0);
    if (FEATURE(HAS_SUN) && FEATURE(HAS_SHADOWS))
        sunlit *= sun_visibility(surface.position, surface.normal);
    vec3 light = ambient_light(r, surface.position, sunlit) * surface.occlusion;
    if (FEATURE(HAS_SUN)) {
        vec3 through = brume_sun_transmittance(surface.position, volumes), highlight = through;
        if (FEATURE(HAS_GLOSS) && r.gloss > 0.0)
            highlight = mix(through, brume_sun_highlight(surface.position, volumes), r.gloss);
        light += reflected(r, view.to_sun.xyz, through, highlight) * view.sunlight.rgb * sunlit;
    }
    for (int k = 0; k < lamps.count; k++) {
        int lamp = brume_listed_lamp(lamps, k);
        vec3 to_lamp, lamplight = brume_lamp_light(lamp, surface.position, volumes, to_lamp);
        lamplight *= brume_lamp_shadow(lamp, surface.position, surface.normal);
        light += reflected(r, to_lamp) * lamplight;
    }
    return light;
}

// The body of brume_look_fog for one layer with nothing to sample: the closed form, with no frame.

BrumeMedium medium = brume_medium($model, $density, $shape);
float span = reach < 0.999 * BRUME_FAR ? reach : $sky_distance;
if (BRUME_HAS(BRUME_START)) {
    eye += min($start, span) * direction;
    span = max(span - $start, 0.0);
}
float depth = $level - dot($normal, eye), slope = -dot($normal, direction);
BrumeEnd near = brume_end(medium, depth), far = brume_end(medium, depth + slope * span);
vec3 g = brume_optical_depth(medium, near, far, span) * $extinction;
float cap = BRUME_HAS(BRUME_MAX_OPACITY) ? clamp($max_opacity, 1e-9, 1.0) : 1.0;
transmittance = exp(BRUME_HAS(BRUME_MAX_OPACITY) ? -brume_capped(g, cap) : -g);
inscatter = $color * (1.0 - transmittance);
if (BRUME_HAS(BRUME_SUN)) {
    // Sunlight that scatters once. None comes from below through endless fog.
    vec3 sun = brume_axes($sun_direction) / (length($sun_direction) + BRUME_TINY);
    float rise = dot($normal, sun), dimming = $dimming / max(rise, 1e-8);
    float column = brume_column(medium, near), steepness = 1.0 / cap + slope * dimming;
    bool arrives = $dimming <= 0.0 || (rise > 0.0 && $model != BRUME_UNIFORM);
    vec3 light = brume_sunlight(g, column * dimming * $extinction, g * steepness);
#if BRUME_PACKED_EXTRAS & BRUME_DROPLETS
    vec3 phase = brume_phase_of(0.0, $droplets, dot(direction, sun));
#else
    float phase = brume_phase(clamp($anisotropy, -0.999, 0.999), dot(direction, sun));
#endif
    inscatter += arrives ? $albedo * $sun_irradiance * light * phase : vec3(0.0);
    if (BRUME_HAS(BRUME_MULTIPLE)) {
        // Every other bounce, and the sky's light.
        float weight = max($extinction.r, max($extinction.g, $extinction.b));
        brume_live.thickness = weight * brume_column(medium, brume_end(medium, $level - $ground));
        brume_live.sunlight = $sun_irradiance;
        brume_live.skylight = $sky_scale;
        brume_frame.diffuse.unit = vec3(1.0);
        brume_aim_bounces(direction, sun);
        inscatter +=
            $albedo * g * brume_decay(g / cap) *
            brume_mean_source(vec2(0.0), weight * column, slope * max(g.r, max(g.g, g.b)), g / cap);
    }
}

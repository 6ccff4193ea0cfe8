
// Puts layer $ordinal of the look into the frame.
void brume_set_layer$ordinal(BrumeLook look) {
    BrumeMedium medium = brume_medium($model, max($density, 1e-18), max($shape, 1e-18));
    BrumeLayerData layer;
    layer.plane = vec4($normal, -$level);
    layer.density = medium.density;
    layer.rate = medium.rate;
    layer.color = $color;
    layer.extinction = $has_fog ? $extinction : vec3(0.0);
    layer.albedo = $albedo;
    layer.anisotropy = clamp($anisotropy, -0.999, 0.999);
    layer.droplets = $droplets;
    layer.peak = $peak;
    layer.peak_width = $peak_width;
    layer.start = $start;
    layer.max_opacity = clamp($max_opacity, 1e-9, 1.0);
    layer.top = $table_top;
    layer.bottom = $table_bottom;
    layer.dimming = $dimming;
    float rise = dot($normal, brume_frame.sun_direction);
    layer.sun_dimming = $dimming / max(rise, 1e-8);
    // No sun comes through endless fog.
    if ($has_fog && $dimming > 0.0 && (rise <= 0.0 || $model == BRUME_UNIFORM))
        brume_frame.sun_irradiance = vec3(0.0);
    float weight = $bounces ? brume_max3(layer.extinction) : 0.0;
    brume_frame.diffuse.weights[$index] = weight;
    brume_live.thickness += weight * brume_column(medium, brume_end(medium, $level - $ground));
    if (BRUME_IS_WISPY($index)) {
        BrumeWispData wisps;
        // Where the seed puts each octave.
        wisps.first = $first;
        wisps.second = $second;
        wisps.third = $third;
        wisps.fourth = $fourth;
        wisps.height = $wisp_height;
        wisps.size = max($wisp_size, 1e-9);
        wisps.highest = $wisp_height + ($model == BRUME_HEIGHT ? 4.0 * $shape : 0.0);
        wisps.deepest = $wisp_height + $table_depth;
        layer.wisps = brume_blown(wisps, brume_axes($wind));
        float billow = weight * wisps.size *
                       brume_mean_density(medium, brume_end(medium, -wisps.highest),
                                          brume_end(medium, wisps.deepest));
        brume_frame.diffuse.relief[$index] *= billow / (0.5 + billow);
    } else {
        brume_frame.diffuse.relief[$index] = 0.0;
    }
    brume_frame.layers[$index] = layer;
}

// The start of an exported shader: lit.glsl, with the look in place of a packed frame. src/export
// fills in each mark, adds layer.glsl for each layer and then entry.glsl, and translates the whole.
// Only the comments that stand directly above something reach the export.

$defines;
#define BRUME_PRECISE precise

$look;

// From the host's axes to brume's, where Y is up.
vec3 brume_axes(vec3 v) {
    return $to_own_axes;
}

#if $has_shafts
$linkage float brume_sun_visibility(vec3 position);

// The host's shadow, at a position in brume's axes.
float brume_sun_shadow(vec3 v) {
    return brume_sun_visibility($to_host_axes);
}
#define BRUME_SUN_VISIBILITY(position) brume_sun_shadow(position)
#endif

$tables;

// A cell of a custom density: its column in two parts, its density, and the change in that.
vec4 brume_custom_cell(int i) {
    int layer = i / $table_cells, cell = i - layer * $table_cells, index = cell / $step_cells;
    vec4 line = brume_step(layer * $table_steps + index);
    float into = float(cell - index * $step_cells), density = line.z + into * line.w;
    return vec4(line.x, line.y + 0.5 * into * (line.z + density), density, line.w);
}

#define BRUME_RECORD(i) brume_record(i)
#define BRUME_PHASE(i) brume_phase_row(i)
#define BRUME_TABLE(i) brume_custom_cell(i)
#define BRUME_DATA(i) vec4(0.0)
#define BRUME_SOURCE(place) vec3(0.0)

#include "../brume/lit.glsl"

// What the tables of constants are multiplied by, as the look and the ray have it.
struct BrumeLive {
    vec3 sunlight, skylight;
    float thickness;     // of the layers, from their top to the ground
    vec3 sun[8], sky[8]; // the roots of their bounced light, as series in the level
    float time, lamps_scale, volumes_scale;
};

BrumeLive brume_live;

#if $has_bounces
#include "bounces.glsl"
#else
void brume_aim_bounces(vec3 direction, vec3 sun) {
}
#endif

// The brightness of the scene's lamps is the look's.
BrumeLampData brume_lamp(int index) {
    BrumeLampData lamp = brume_lamp_packed(index);
    lamp.intensity *= brume_live.lamps_scale;
    return lamp;
}

// The wind carries wisps, and so moves each octave of their noise.
BrumeWispData brume_blown(BrumeWispData wisps, vec3 wind) {
    const mat3 turn = mat3(BRUME_TURN) * (BRUME_LACUNARITY / 30.0);
    vec3 first = turn * wind * (-brume_live.time / (BRUME_LACUNARITY * wisps.size));
    vec3 second = turn * first, third = turn * second;
    wisps.first += first;
    wisps.second += second;
    wisps.third += third;
    wisps.fourth += turn * third;
    return wisps;
}

// A volume's wisps, where the wind has carried them.
BrumeWispData brume_volume_wisps(int index) {
    return brume_blown(brume_volume_wisps_packed(index), brume_record($extras + 5 * index).xyz);
}

// A volume's shape, with the look's density.
BrumeShapeData brume_volume(int index) {
    BrumeShapeData volume = brume_volume_packed(index);
    volume.extinction *= brume_carves(volume) ? 1.0 : brume_live.volumes_scale;
    return volume;
}

// A volume's fog, with the light that bounces round it.
BrumeMediumData brume_volume_medium(int index) {
    BrumeMediumData medium = brume_volume_medium_packed(index);
    if (BRUME_HAS(BRUME_VOLUME_BOUNCES)) {
        int at = $extras + 5 * index;
        vec3 sun = brume_live.sunlight * max(dot($up, brume_frame.sun_direction), 0.0);
        medium.color += brume_record(at + 1).rgb * sun;
        medium.tilt += brume_record(at + 2).rgb * sun;
        medium.color += brume_record(at + 3).rgb * brume_live.skylight;
        medium.tilt += brume_record(at + 4).rgb * brume_live.skylight;
    }
    return medium;
}

// How much brighter the tops of billows are. Light that is the same from every side shows none.
float brume_relief(vec3 sun, vec3 sky) {
    float returned = dot($ground_color, sun + sky) / (brume_sum3(sun + sky) + BRUME_TINY);
    return 0.35 * clamp(2.0 * (1.0 - returned), 1e-3, 1.0);
}

// What all layers share.
void brume_set_frame(BrumeLook look, float time) {
    brume_live.time = time;
    brume_live.sunlight = $sun_irradiance;
    brume_live.skylight = $sky_scale;
    brume_live.lamps_scale = $lamps_scale;
    brume_live.volumes_scale = $volumes_scale;
    brume_live.thickness = 0.0;
    vec3 sun = brume_axes($sun_direction);
    brume_frame.sun_direction = sun / (length(sun) + BRUME_TINY);
    brume_frame.sun_irradiance = $sun_irradiance;
    brume_frame.sky_distance = $sky_distance;
    brume_frame.brightest = 1e30;
    brume_frame.stretch_depth = $stretch_depth;
    brume_frame.wisp_step = $wisp_step;
    brume_frame.lamp_count = $lamp_count;
    brume_frame.volume_count = $volume_count;
    brume_frame.lamp_pairs = $lamp_pairs;
    brume_frame.shaft_samples = $shaft_samples;
    brume_frame.diffuse.up = $up;
    brume_frame.diffuse.unit = vec3(1.0);
    if (BRUME_HAS(BRUME_MULTIPLE) && BRUME_HAS(BRUME_WISPS)) {
        vec3 direct = $sun_irradiance * max(dot($up, brume_frame.sun_direction), 0.0) / 3.14159265;
        vec3 sky = $sky_scale * $sky_light;
        float relief = brume_relief(direct, sky);
        brume_frame.diffuse.relief = vec4(relief);
        brume_frame.diffuse.sun_relief = direct / (direct + sky + BRUME_TINY) / relief;
    }
}

// The look has set the frame.
void brume_read_data() {
}

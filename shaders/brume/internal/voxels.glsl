// Volumes whose density is multiplied by a grid. The numbers are those of docs/land.md.
//
// The host's image has the values. A coarse table has, at each node: the column toward the sun and
// that straight up, the mean density, and how many nodes lie between there and any fog.

BrumeVoxelData brume_voxel_data(int index) {
    vec4 a = brume_volume_texel(index, BRUME_VOXELS_AT);
    vec4 b = brume_volume_texel(index, BRUME_VOXELS_AT + 1);
    return BrumeVoxelData(a.xyz, a.w, b.xyz, b.w);
}

bool brume_has_voxels(int index) {
    return BRUME_HAS_EXTRA(BRUME_VOXELS) && brume_volume_texel(index, BRUME_VOXELS_AT).w > 0.0;
}

// A line through a volume's box, whose sides run from 0 to 1.
struct BrumeBoxLine {
    vec3 start, toward;
    int cube;
};

BrumeBoxLine brume_box_line(int index, BrumeShapeData volume, vec3 position, vec3 direction) {
    vec3 scale = 0.5 / abs(volume.half_size);
    return BrumeBoxLine(0.5 + scale * brume_in_own_axes(volume, vec4(position, 1.0)),
                        scale * brume_in_own_axes(volume, vec4(direction, 0.0)),
                        int(brume_voxel_data(index).cube));
}

vec4 brume_coarse_voxels(BrumeBoxLine line, float s) {
    return BRUME_VOXEL_CUBE(line.cube, clamp(line.start + s * line.toward, 0.0, 1.0));
}

// How far the line is empty from a point with these coarse values.
float brume_empty_length(BrumeBoxLine line, vec4 coarse) {
    return max(coarse.w - 1.4, 0.0) /
           (float(BRUME_CUBE_SIDE - 1) * brume_max3(abs(line.toward)) + BRUME_TINY);
}

// The tables hold densities in this unit, and columns in it times the box's half diagonal.
float brume_cube_density(int index, BrumeShapeData volume) {
    return brume_volume_medium(index).filled *
           min(abs(volume.rate) * length(volume.half_size), 1.0);
}

// The distance up to which the first `span` of the line is empty, or nearly that.
float brume_skip_empty(BrumeBoxLine line, float span) {
    float s = 0.0, empty = BRUME_FAR;
    BRUME_WHILE(s < span && empty * brume_max3(abs(line.toward)) > 0.01, {
        empty = brume_empty_length(line, brume_coarse_voxels(line, s));
        s += empty;
    });
    return s;
}

// The integral of the coarse density along a way through the volume.
float brume_voxel_column(int index, BrumeShapeData volume, BrumeWay way, BrumeCrossing crossing) {
    const float count = 8.0;
    BrumeBoxLine line =
        brume_box_line(index, volume, way.position + crossing.start * way.toward, way.toward);
    float column = 0.0, k = 0.5;
    if (way.is_to_sun) {
        column = brume_coarse_voxels(line, 0.0).x * length(volume.half_size);
    } else {
        BRUME_WHILE(k < count, {
            column +=
                brume_coarse_voxels(line, k * crossing.span / count).z * crossing.span / count;
            k += 1.0;
        });
    }
    return crossing.span > BRUME_TINY ? column * brume_cube_density(index, volume) : 0.0;
}

// The integral of any volume's density along a way.
float brume_column_of(int index, BrumeShapeData volume, BrumeWay way, BrumeCrossing crossing) {
    float column = brume_shape_column(index, volume, way, crossing);
    if (brume_has_voxels(index))
        column = brume_voxel_column(index, volume, way, crossing);
    return column;
}

// What a ray meets in part of a chord.
struct BrumeVoxelSums {
    float column, bend; // the second is over the first
    float far_density;
    vec2 shade; // columns toward the sun and up that stand for all of it, by what shows
};

// (4) `between` is measured from the chord's start, and wisps shift its ends' depths by `shifts`.
BrumeVoxelSums brume_march_voxels(int index, BrumeShapeData volume, BrumeChord chord, BrumeRay ray,
                                  vec2 between, vec2 shifts) {
    BrumeVoxelData voxels = brume_voxel_data(index);
    BrumeMedium medium = brume_volume_model(volume);
    BrumeBoxLine line =
        brume_box_line(index, volume, ray.origin + chord.start * ray.direction, ray.direction);
    float span = between.y - between.x, count = clamp(ceil(span / voxels.step), 1.0, 1024.0);
    float step = span / count, unit = brume_cube_density(index, volume) * length(volume.half_size);
    float dimming = max(volume.extinction * volume.dimming, 1e-18);
    float k = mix(0.5, ray.lamp_jitter, brume_frame.lamp_jitter), moment = 0.0, kept = 1.0;
    BrumeVoxelSums sums = BrumeVoxelSums(0.0, 0.0, 0.0, vec2(0.0));
    vec3 shown = vec3(BRUME_TINY);
    BRUME_WHILE(k < count, {
        float s = between.x + k * step;
        float depth = brume_chord_depth(chord, s) + mix(shifts.x, shifts.y, k / count);
        vec3 texel =
            clamp((line.start + s * line.toward) * voxels.count, vec3(0.5), voxels.count - 0.5);
        float density = max(BRUME_VOXEL(voxels.first + texel), 0.0) *
                        brume_density(medium, brume_end(medium, depth));
        vec4 coarse = brume_coarse_voxels(line, s);
        float g = max(volume.extinction, 0.0) * density * step;
        float weight = kept * g * brume_decay(g);
        shown += weight * vec3(1.0, exp(-min(dimming * unit * coarse.x, 60.0)), coarse.y);
        kept -= weight;
        sums.column += density;
        sums.far_density = density;
        moment += density * k;
        k += 1.0 + floor(min(brume_empty_length(line, coarse) / max(step, BRUME_TINY), count));
    });
    sums.bend = clamp(6.0 * (moment / (count * sums.column + BRUME_TINY) - 0.5), -1.0, 1.0);
    sums.column *= step;
    sums.shade = vec2(-log(min(shown.y / shown.x, 1.0)) / dimming, unit * shown.z / shown.x);
    return sums;
}

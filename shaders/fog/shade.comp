// Fills the tables of shade.glsl. A workgroup takes one volume.
#version 450
#include "fog/own.glsl"

#include "fog/shade.glsl"

layout(OWN(BRUME_BINDING_TARGET), rgba16f) uniform writeonly image2DArray target;

// One bit for each volume that may lie between this one and the sun.
shared uint casters[BRUME_VOLUME_SLOTS / 32];

bool may_shade(BrumeShapeData caster, BrumeShapeData volume) {
    return brume_chord(brume_bounding_box(caster), brume_volume_centre(volume),
                       brume_frame.sun_direction, BRUME_FAR, length(volume.half_size))
               .span > 0.0;
}

vec3 light_at(vec3 position, int own) {
    BrumeVolumeShade shade = BRUME_UNSHADED;
    for (int word = 0; 32 * word < brume_frame.volume_count; word++) {
        for (uint bits = casters[word]; bits != 0; bits &= bits - 1) {
            int index = 32 * word + findLSB(bits);
            brume_shade_by_volume(index, brume_way_to_sun(position), index == own, shade);
        }
    }
    return exp(min(-shade.depth, 30.0) / SHADE_POWER);
}

void main() {
    const int side = BRUME_SHADE_SIDE;
    int own = int(gl_WorkGroupID.z), thread = int(gl_LocalInvocationIndex);
    if (!brume_is_cached(own))
        return;

    take_first_layer_from_push();
    BrumeShapeData volume = brume_bounding_box(brume_volume(own));
    if (thread < casters.length())
        casters[thread] = 0;
    barrier();
    for (int i = thread; i < brume_frame.volume_count; i += side * side)
        atomicOr(casters[i / 32], uint(may_shade(brume_volume(i), volume)) << i % 32);
    barrier();
    mat3 to_world = mat3(volume.to_x.xyz, volume.to_y.xyz, volume.to_z.xyz);
    for (ivec3 node = ivec3(gl_LocalInvocationID); node.z < side; node.z++) {
        vec3 own_place = volume.half_size * (vec3(node) * (2.0 / (side - 1)) - 1.0);
        vec3 light = light_at(brume_volume_centre(volume) + to_world * own_place, own);
        imageStore(target, ivec3(node.x, node.y + side * node.z, own), vec4(light, 1.0));
    }
}

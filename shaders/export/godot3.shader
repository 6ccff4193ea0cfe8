//
// For Godot 3 with GLES3. Give it to a QuadMesh of size 2 by 2 that is a child of the camera,
// with the largest Extra Cull Margin and a Render Priority below that of what is transparent.
// The look is the uniforms: material.set_shader_param("density", 0.02).
shader_type spatial;
render_mode unshaded, cull_disabled, depth_test_disable, depth_draw_never;

$uniforms
$has_shafts?// Replace this: the share of the sunlight that reaches a position in the world.
$has_shafts?float brume_sun_visibility(vec3 position) {
$has_shafts?    return 1.0;
$has_shafts?}
$has_shafts?
$code
void vertex() {
    POSITION = vec4(VERTEX.xy, 0.0, 1.0);
}

void fragment() {
    float depth = textureLod(DEPTH_TEXTURE, SCREEN_UV, 0.0).x;
    vec2 clip = 2.0 * SCREEN_UV - 1.0;
    vec4 near = INV_PROJECTION_MATRIX * vec4(clip, -1.0, 1.0);
    vec4 seen = INV_PROJECTION_MATRIX * vec4(clip, 2.0 * depth - 1.0, 1.0);
    // Only an orthographic camera's rays start apart.
    vec3 origin = INV_PROJECTION_MATRIX[2][3] == 0.0 ? vec3(near.xy, 0.0) : vec3(0.0);
    vec3 ray = (CAMERA_MATRIX * vec4(seen.xyz / seen.w - origin, 0.0)).xyz;
    vec3 transmittance;
    vec3 inscatter;
    brume_preset((CAMERA_MATRIX * vec4(origin, 1.0)).xyz, normalize(ray),
                 depth < 1.0 ? length(ray) : 1e15, TIME, transmittance, inscatter);
    ALBEDO = textureLod(SCREEN_TEXTURE, SCREEN_UV, 0.0).rgb * transmittance + inscatter;
}

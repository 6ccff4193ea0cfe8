//
// For Godot 4.2 and later, whose axes and metres are brume's. Godot 4 itself has not run this file.
// 1. Add a MeshInstance3D under the camera, with a QuadMesh of size 2 by 2 and the largest Extra
//    Cull Margin.
// 2. Give it a ShaderMaterial with this shader, and a Render Priority of -128.
// 3. The look is the uniforms: material.set_shader_parameter("density", 0.02).
// Wisps jump when TIME starts again: hourly, unless you raise the project's Time Rollover Secs.
shader_type spatial;
render_mode unshaded, fog_disabled, cull_disabled, depth_test_disabled, depth_draw_never;

$uniforms
uniform sampler2D brume_screen : hint_screen_texture, filter_nearest;
uniform sampler2D brume_depths : hint_depth_texture, filter_nearest;

$has_shafts?// Replace this: the share of the sunlight that reaches a position in the world.
$has_shafts?float brume_sun_visibility(vec3 position) {
$has_shafts?    return 1.0;
$has_shafts?}
$has_shafts?
$code
void vertex() {
    POSITION = vec4(VERTEX.xy, 0.5, 1.0);
}

void fragment() {
    float depth = textureLod(brume_depths, SCREEN_UV, 0.0).x;
    // The far plane is at 0 since Godot 4.3, and was at 1 before.
    bool is_sky = depth <= 0.0 || depth >= 1.0;
    vec4 clip = vec4(2.0 * SCREEN_UV - 1.0, is_sky ? 0.5 : depth, 1.0);
#ifdef CURRENT_RENDERER
#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
    clip.z = 2.0 * clip.z - 1.0;
#endif
#endif
    vec4 seen = INV_PROJECTION_MATRIX * clip;
    // Only an orthographic camera's rays start apart.
    vec3 origin = INV_PROJECTION_MATRIX[2][3] == 0.0 ? vec3(seen.xy, 0.0) : vec3(0.0);
    vec3 ray = (INV_VIEW_MATRIX * vec4(seen.xyz / seen.w - origin, 0.0)).xyz;
    BrumeLook look = brume_look();
$has_shafts?    look.jitter = fract(jitter + brume_jitter(FRAGCOORD.xy));
    vec3 transmittance, inscatter;
    brume_look_fog(look, (INV_VIEW_MATRIX * vec4(origin, 1.0)).xyz, normalize(ray),
                   is_sky ? 1e15 : length(ray), TIME, transmittance, inscatter);
    ALBEDO = textureLod(brume_screen, SCREEN_UV, 0.0).rgb * transmittance + inscatter;
}

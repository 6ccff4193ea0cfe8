//
// For Unity's URP, from 2022.2 on. Unity itself has not run this file. Its axes are left-handed,
// with Y up and in metres, so X is mirrored, as its importers mirror a scene.
// 1. Put this file in Assets, and make a material of it.
// 2. In the URP Renderer, add a Full Screen Pass Renderer Feature with that material. Set its
//    Injection Point to Before Rendering Transparents, its Requirements to Depth and Color, and
//    Fetch Color Buffer where there is such a switch.
// 3. The look is the material's properties: material.SetFloat("_density", 0.02f).
Shader "brume/$name" {
Properties {
    [ToggleUI] _follows_main_light ("The sun is the main light", Float) = 0
$properties}
SubShader {
Tags { "RenderPipeline" = "UniversalPipeline" }
Pass {
ZWrite Off ZTest Always Cull Off
HLSLPROGRAM
#pragma target 3.5
#pragma vertex Vert
#pragma fragment brume_fragment
$has_shafts?#pragma multi_compile _ _MAIN_LIGHT_SHADOWS _MAIN_LIGHT_SHADOWS_CASCADE
#include "Packages/com.unity.render-pipelines.universal/ShaderLibrary/Core.hlsl"
#include "Packages/com.unity.render-pipelines.core/Runtime/Utilities/Blit.hlsl"
#include "Packages/com.unity.render-pipelines.universal/ShaderLibrary/DeclareDepthTexture.hlsl"
$has_shafts?#include "Packages/com.unity.render-pipelines.universal/ShaderLibrary/Lighting.hlsl"

float _follows_main_light;
$uniforms
$has_shafts?// The share of the main light that reaches a position in the world.
$has_shafts?float brume_sun_visibility(float3 position) {
$has_shafts?    float lit = MainLightRealtimeShadow(TransformWorldToShadowCoord(position));
$has_shafts?    return lerp(lit, 1.0, GetMainLightShadowFade(position));
$has_shafts?}
$has_shafts?
$code
// The camera's picture, with fog.
float4 brume_fragment(Varyings input) : SV_Target {
    UNITY_SETUP_STEREO_EYE_INDEX_POST_VERTEX(input);
    float depth = SampleSceneDepth(input.texcoord);
    bool is_sky = depth == UNITY_RAW_FAR_CLIP_VALUE;
#if !UNITY_REVERSED_Z
    depth = lerp(UNITY_NEAR_CLIP_VALUE, 1.0, depth);
#endif
    float3 eye = GetCameraPositionWS();
    // Only an orthographic camera's rays start apart.
    if (unity_OrthoParams.w > 0.0)
        eye = ComputeWorldSpacePosition(input.texcoord, UNITY_NEAR_CLIP_VALUE, UNITY_MATRIX_I_VP);
    float3 ray = ComputeWorldSpacePosition(input.texcoord, depth, UNITY_MATRIX_I_VP) - eye;
    BrumeLook look = brume_look();
    if (_follows_main_light > 0.0) {
        look.sun_direction = _MainLightPosition.xyz;
        look.sun_irradiance = PI * _MainLightColor.rgb; // URP's surfaces leave out the 1 / pi
    }
$has_shafts?    look.jitter = frac(look.jitter + brume_jitter(input.positionCS.xy));
    float3 transmittance, inscatter;
    brume_look_fog(look, eye, normalize(ray), is_sky ? 1e15 : length(ray), _Time.y, transmittance,
                   inscatter);
    float4 color = SAMPLE_TEXTURE2D_X_LOD(_BlitTexture, sampler_PointClamp, input.texcoord, 0);
    return float4(color.rgb * transmittance + inscatter, color.a);
}
ENDHLSL
}
}
}

// The materials for WebGL, with detail that is finer than the meshes. tsl.js has them for WebGPU.
import { DoubleSide, MeshLambertMaterial, ShaderMaterial } from 'three';

const NOISE = /* glsl */ `
float hash(vec2 cell) {
    uvec2 bits = uvec2(ivec2(cell) + 65536) * uvec2(0x27d4eb2du, 0x165667b1u);
    uint mixed = bits.x ^ bits.y;
    return float((mixed ^ (mixed >> 15)) * 0x85ebca6bu >> 8) / 16777216.0;
}

// From 0 to about 1.
float billows(vec2 at) {
    float sum = 0.0;
    for (float weight = 0.5; weight > 0.03; weight *= 0.55) {
        vec2 cell = floor(at), t = smoothstep(0.0, 1.0, at - cell);
        sum += weight * mix(mix(hash(cell), hash(cell + vec2(1, 0)), t.x),
                            mix(hash(cell + vec2(0, 1)), hash(cell + 1.0), t.x), t.y);
        at = mat2(1.9, 0.7, -0.7, 1.9) * at + 5.0;
    }
    return sum;
}
`;

/**
 * @param {MeshLambertMaterial} material
 * @param {string} code changes `diffuseColor` and `normal`; `place` and `facing` are the mesh's own
 */
function paint(material, code) {
    const varyings = 'varying vec3 place, facing;\n';
    material.customProgramCacheKey = () => code;
    material.onBeforeCompile = (shader) => {
        shader.vertexShader = varyings + shader.vertexShader
            .replace('#include <begin_vertex>', '$&\nplace = position;\nfacing = normal;');
        shader.fragmentShader = varyings + NOISE + shader.fragmentShader
            .replace('#include <normal_fragment_maps>', `$&\n{${code}}`);
    };
    return material;
}

// Courses of blocks, streaked by the rain.
const MASONRY = /* glsl */ `
    float along = place.x + place.z, course = floor(place.y / 1.3);
    float block = hash(vec2(along / 2.8 + 0.5 * course + 400.0, course));
    float sharp = 1.0 - smoothstep(0.6, 2.0, length(fwidth(place)));
    float streaks = billows(vec2(along / 4.0, place.y / 22.0));
    diffuseColor.rgb *= (1.0 + 0.4 * sharp * (block - 0.5)) * (0.45 + streaks);
`;

// Gullies tilt the surface, and snow lies where it is high and level.
const CRAGS = /* glsl */ `
    float size = mix(9.0, 70.0, smoothstep(500.0, 2200.0, length(place.xz)));
    vec2 at = (place.xz + 0.35 * place.y) / size, tilt = vec2(billows(at), billows(at + 31.0));
    float rough = 0.9 + 1.6 * (1.0 - smoothstep(0.7, 0.95, facing.y));
    vec3 way = normalize(facing + rough * vec3(tilt.x - 0.53, 0.0, tilt.y - 0.53));
    normal = mat3(viewMatrix) * way;
    float snow = smoothstep(520.0, 680.0, place.y + 900.0 * (way.y - 0.8));
    diffuseColor.rgb = mix(diffuseColor.rgb * (0.4 + 1.2 * tilt.x), vec3(0.7, 0.76, 0.86),
                           snow * smoothstep(330.0, 420.0, place.y));
`;

// The sun shines through needles, which gives backlit trees their bright rims.
const BACKLIGHT = /* glsl */ `
#undef RE_Direct
#define RE_Direct(light, position, normal, view, coat, material, reflected) \\
    RE_Direct_Lambert(light, position, normal, view, coat, material, reflected); \\
    reflected.directDiffuse += vec3(0.42, 0.25, 0.15) * light.color * material.diffuseColor * \\
        max(-dot(view, light.direction), 0.0)
`;

function createNeedles() {
    const material = new MeshLambertMaterial({ vertexColors: true, side: DoubleSide });
    material.onBeforeCompile = (shader) => {
        shader.fragmentShader = shader.fragmentShader
            .replace('#include <lights_lambert_pars_fragment>', `$&${BACKLIGHT}`)
            // Multisampling carries a sliver's colours far past their range.
            .replace('#include <color_fragment>', 'diffuseColor *= clamp(vColor, 0.0, 0.4);');
    };
    return material;
}

const SKY_VERTEX = /* glsl */ `
varying vec3 way;

void main() {
    way = position;
    gl_Position = (projectionMatrix * vec4(mat3(viewMatrix) * position, 1.0)).xyww;
}
`;

// A clear sky with high cloud. The glow around the sun is mostly the fog's.
const SKY = /* glsl */ `
uniform vec3 sun, sunlight, skylight;
varying vec3 way;
${NOISE}
void main() {
    vec3 ray = normalize(way);
    float up = max(ray.y, 0.0), off = distance(ray, sun);
    vec3 light = mix(vec3(0.07, 0.24, 0.52), vec3(0.62, 0.56, 0.48), exp(-5.0 * up));
    float cover = smoothstep(0.55, 0.85, billows(ray.xz / (up + 0.1) * vec2(0.9, 1.7)));
    light = mix(light, 0.3 + sunlight / skylight * (0.06 + 0.14 * exp(-2.0 * off)),
                0.8 * cover * smoothstep(0.05, 0.2, up));
    light = light * skylight +
        sunlight * (0.03 * exp(-4.0 * off) + 0.4 * exp(-25.0 * off) + 9.0 * exp(-130.0 * off));
    gl_FragColor = vec4(light, 1.0);
}
`;

/** @type {import('./valley.js').Materials} */
export const materials = {
    stone: (color) => paint(new MeshLambertMaterial({ color }), MASONRY),
    land: () => paint(new MeshLambertMaterial({ vertexColors: true }), CRAGS),
    needles: createNeedles,
    sky: (light) => new ShaderMaterial({
        vertexShader: SKY_VERTEX,
        fragmentShader: SKY,
        uniforms: Object.fromEntries(
            Object.entries(light).map(([name, value]) => [name, { value }])),
    }),
};

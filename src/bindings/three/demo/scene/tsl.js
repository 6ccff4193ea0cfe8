// The materials of glsl.js, for WebGPU.
import { cameraProjectionMatrix, cameraViewMatrix, color, diffuseColor, distance, exp, float, floor,
    Fn, fwidth, hash, length, mat2, max, mix, normalGeometry, normalize, positionGeometry,
    positionViewDirection, smoothstep, uniform, varying, vec2, vec3, vec4, vertexColor }
    from 'three/tsl';
import { DoubleSide, MeshBasicNodeMaterial, MeshLambertNodeMaterial, PhongLightingModel }
    from 'three/webgpu';

/** @typedef {import('three/webgpu').Node<'vec2'>} Vec2 */
/** @typedef {import('three/webgpu').Node<'vec3'>} Vec3 */

const place = positionGeometry;

/** @param {Vec2} cell */
const random = (cell) => hash(floor(cell).add(2048).mod(4096).dot(vec2(1, 4096)));

// From 0 to about 1.
const billows = Fn((/** @type {[Vec2]} */ [start]) => {
    let sum = float(0).add(0), at = start;
    for (let weight = 0.5; weight > 0.03; weight *= 0.55) {
        const cell = floor(at), t = smoothstep(vec2(0), vec2(1), at.sub(cell));
        const row = (/** @type {number} */ y) =>
            mix(random(cell.add(vec2(0, y))), random(cell.add(vec2(1, y))), t.x);
        sum = sum.add(mix(row(0), row(1), t.y).mul(weight));
        at = mat2(1.9, -0.7, 0.7, 1.9).mul(at).add(5);
    }
    return sum;
}, { start: 'vec2', return: 'float' });

/** @param {number} tint */
function stone(tint) {
    const along = place.x.add(place.z), course = floor(place.y.div(1.3));
    const block = random(vec2(along.div(2.8).add(course.mul(0.5)), course));
    const sharp = smoothstep(0.6, 2, length(fwidth(place))).oneMinus();
    const streaks = billows(vec2(along.div(4), place.y.div(22)));
    const shade = sharp.mul(block.sub(0.5)).mul(0.4).add(1).mul(streaks.add(0.45));
    return new MeshLambertNodeMaterial({ colorNode: color(tint).mul(shade) });
}

function land() {
    const size = mix(9, 70, smoothstep(500, 2200, length(place.xz)));
    const at = place.xz.add(place.y.mul(0.35)).div(size), facing = varying(normalGeometry);
    const tilt = vec3(billows(at), 0.53, billows(at.add(31)));
    const rough = smoothstep(0.7, 0.95, facing.y).oneMinus().mul(1.6).add(0.9);
    const way = normalize(facing.add(tilt.sub(0.53).mul(rough)));
    const snow = smoothstep(520, 680, way.y.sub(0.8).mul(900).add(place.y))
        .mul(smoothstep(330, 420, place.y));
    const ground = vertexColor().rgb.mul(tilt.x.mul(1.2).add(0.4));
    return new MeshLambertNodeMaterial({
        colorNode: mix(ground, vec3(0.7, 0.76, 0.86), snow),
        normalNode: cameraViewMatrix.mul(vec4(way, 0)).xyz,
    });
}

class BacklitModel extends PhongLightingModel {
    /**
     * @override
     * @param {Parameters<PhongLightingModel['direct']>} given
     */
    direct(...given) {
        super.direct(...given);
        const [{ lightDirection, lightColor, reflectedLight }] = given;
        const toLight = /** @type {Vec3} */ (lightDirection);
        const behind = max(positionViewDirection.dot(toLight).negate(), 0);
        /** @type {Vec3} */ (reflectedLight.directDiffuse).addAssign(vec3(0.42, 0.25, 0.15)
            .mul(/** @type {Vec3} */ (lightColor)).mul(diffuseColor.rgb).mul(behind));
    }
}

function needles() {
    const colorNode = vertexColor().rgb.clamp(0, 1.3);
    const material = new MeshLambertNodeMaterial({ colorNode, side: DoubleSide });
    material.setupLightingModel = () => new BacklitModel(false);
    return material;
}

/** @param {import('./valley.js').SkyLight} light */
function sky(light) {
    const sunlight = uniform(light.sunlight), skylight = uniform(light.skylight);
    const ray = normalize(place), up = max(ray.y, 0), off = distance(ray, uniform(light.sun));
    /** @type {(rate: number, peak: number) => import('three/webgpu').Node<'float'>} */
    const halo = (rate, peak) => exp(off.mul(-rate)).mul(peak);
    const clear = mix(vec3(0.07, 0.24, 0.52), vec3(0.62, 0.56, 0.48), exp(up.mul(-5)));
    const cover = smoothstep(0.55, 0.85, billows(ray.xz.div(up.add(0.1)).mul(vec2(0.9, 1.7))));
    const cloud = skylight.mul(0.3).add(sunlight.mul(halo(2, 0.14).add(0.06)));
    const colorNode = mix(clear.mul(skylight), cloud, cover.mul(smoothstep(0.05, 0.2, up)).mul(0.8))
        .add(sunlight.mul(halo(4, 0.03).add(halo(25, 0.4)).add(halo(130, 9))));
    const clip = cameraProjectionMatrix.mul(vec4(cameraViewMatrix.mul(vec4(place, 0)).xyz, 1));
    return new MeshBasicNodeMaterial({ colorNode, vertexNode: clip.xyww });
}

/** @type {import('./valley.js').Materials} */
export const materials = { stone, land, needles, sky };

// The shadow maps that three.js draws for the sun and its lamps, as uniforms.
import { type IUniform, type LightShadow, Matrix4, type Texture, Vector2, Vector4 } from 'three';
import { is } from './errors.js';
import type { LampOfLight } from './lamps.js';
import type { Sun } from './sun.js';
import { clipOfDepth, isWebGpu, logarithmOf, type ViewCamera } from './view.js';

/** Of the 16 textures that any device gives a shader. */
const MAX_LAMP_MAPS = 8;

/** Those of a SunLight. */
interface Cascades extends LightShadow {
    getMatrix(cascade: number): Matrix4;
}

function createLampUniforms() {
    return {
        lamp_map: { value: null as Texture | null },
        to_lamp: { value: new Matrix4() },
        // At the distance z along its axis, the map holds x + y / z + z log2(z + w).
        lamp_curve: { value: new Vector4() },
        // Its number among the frame's lamps, and its shadow's intensity.
        lamp: { value: new Vector2() },
    };
}

function setCurve(curve: Vector4, camera: ViewCamera, isLogarithmic: boolean): void {
    const p = camera.projectionMatrix.elements, [scale, offset] = clipOfDepth(camera);
    const { range, unit, shift } = logarithmOf(camera);
    if (isLogarithmic) curve.set(-Math.log2(unit) / range, 0, 1 / range, shift);
    else curve.set((-p[10] - offset) / scale, p[14] / scale, 0, 0);
}

export class Shadows {
    /** The lights whose maps are read. */
    sun: Sun | undefined;
    lamps: LampOfLight[] = [];
    readonly uniforms: Record<string, IUniform>;
    readonly #sun = {
        brume_three_shadow_map: { value: null as Texture | null },
        brume_three_to_near: { value: new Matrix4() },
        brume_three_to_far: { value: new Matrix4() },
        brume_three_near_box: { value: new Vector4() },
        brume_three_far_box: { value: new Vector4() },
        brume_three_shadow_intensity: { value: 1 },
    };
    readonly #lamps = Array.from({ length: MAX_LAMP_MAPS }, createLampUniforms);

    constructor() {
        const numbered = this.#lamps.flatMap((own, i) => Object.entries(own)
            .map(([name, uniform]) => [`brume_three_${name}_${i}`, uniform] as const));
        this.uniforms = { ...this.#sun, ...Object.fromEntries(numbered) };
    }

    choose(sun: Sun | undefined, lamps: LampOfLight[]): void {
        this.sun = sun?.castShadow ? sun : undefined;
        this.lamps = lamps.filter(({ light }) => light.castShadow).slice(0, MAX_LAMP_MAPS);
    }

    /**
     * Call it after three.js has drawn this frame's maps. `toWorld` takes a ray's positions. It is
     * in double, so that a scene far from the origin keeps its shafts.
     */
    update(toWorld: Matrix4, isLogarithmic: boolean,
        mapOf: (shadow: LightShadow) => Texture | null | undefined): void {
        if (this.sun) this.#updateSun(this.sun.shadow, toWorld, mapOf(this.sun.shadow) ?? null);
        this.#lamps.forEach((own, i) => {
            if (!this.lamps[i]) return;
            const { light, light: { shadow }, index } = this.lamps[i];
            own.lamp_map.value = mapOf(shadow) ?? null;
            own.to_lamp.value.multiplyMatrices(shadow.matrix, toWorld);
            own.lamp.value.set(index, own.lamp_map.value ? shadow.intensity : 0);
            // WebGL's cubes keep an ordinary depth in any case.
            setCurve(own.lamp_curve.value, shadow.camera,
                isLogarithmic && (isWebGpu(shadow.camera) || !is(light, 'isPointLight')));
        });
    }

    #updateSun(shadow: LightShadow, toWorld: Matrix4, map: Texture | null): void {
        const own = this.#sun;
        own.brume_three_shadow_map.value = map;
        own.brume_three_shadow_intensity.value = shadow.intensity;
        own.brume_three_near_box.value.set(0, 0, 0, 0);
        own.brume_three_far_box.value.set(0, 0, map ? 1 : 0, map ? 1 : 0);
        own.brume_three_to_far.value.multiplyMatrices(shadow.matrix, toWorld);
        if (!map || !is(shadow, 'isSunLightShadow')) return;

        const tiles = shadow.getFrameExtents();
        for (const [i, name] of (['near', 'far'] as const).entries()) {
            const { x, y, width, height } = shadow.getViewport(i);
            own[`brume_three_to_${name}`].value
                .multiplyMatrices((shadow as Cascades).getMatrix(i), toWorld);
            own[`brume_three_${name}_box`].value
                .set(x / tiles.x, y / tiles.y, (x + width) / tiles.x, (y + height) / tiles.y);
        }
    }
}

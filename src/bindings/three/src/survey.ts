// What the fog takes from the scene's shape: the land that layers follow, and the sky's shade.
// Each is found by wasm/survey.c when the settings first need it, and kept.
import { Data3DTexture, DataTexture, FloatType, LinearFilter, type Object3D, RedFormat, Vector3 }
    from 'three';
import base64 from './built/survey.js';
import { describe, failure } from './errors.js';
import type { Land, Library } from './library.js';
import type { Settings } from './settings.js';
import type { Space } from './space.js';
import { giveScene, type SceneReader } from './triangles.js';
import { compile, copyDoubles, failureOf, instantiate } from './wasm.js';

interface Surveyor extends SceneReader {
    findLand(up: number, smoothing: number): number;
    findSky(): number;
}

const LEVEL_LAND: Land = {
    width: 2, height: 2, heights: new Float32Array(4), axes: [0, 0, 0, 1, 0, 0, 0, 0, -1, 0, 1, 0],
};

// The normal of the first layer that follows the land. What is malformed is left for libbrume.
function upOf({ layers }: Settings): Vector3 | undefined {
    const follower = Array.isArray(layers)
        ? layers.find((layer) => Number(layer?.follow) > 0 && layer.model !== 'off') : undefined;
    const up = follower && new Vector3().fromArray(follower.plane ?? [0, 1, 0]).normalize();
    // Fog overhead follows the same land as fog below.
    return up && up.length() > 0 ? up.multiplyScalar(up.y < 0 ? -1 : 1) : undefined;
}

export class Survey {
    readonly uniforms = {
        brume_three_heights: { value: null as DataTexture | null },
        brume_three_sky: { value: null as Data3DTexture | null },
        brume_three_sky_corner: { value: new Vector3() },
        brume_three_sky_size: { value: new Vector3() },
        brume_three_sky_shade: { value: 0 },
    };
    readonly #library: Library;
    readonly #module: WebAssembly.Module;
    readonly #skyCorner = new Vector3();
    // What each was found for.
    #landKey = '';
    #skyKey = '';

    static async create(library: Library): Promise<Survey> {
        return new Survey(library, await compile(base64));
    }

    private constructor(library: Library, module: WebAssembly.Module) {
        this.#library = library;
        this.#module = module;
        // The settings are first checked before there is a scene.
        library.setLand(LEVEL_LAND);
    }

    get hasSky(): boolean {
        return this.uniforms.brume_three_sky_shade.value > 0;
    }

    forget(): void {
        this.#landKey = this.#skyKey = '';
    }

    update(settings: Settings, scene: Object3D, space: Space, eye: Vector3): void {
        const { follow_smoothing: smoothing = 0, sky_shade: shade = 0 } = settings;
        if (!(shade >= 0 && shade <= 1))
            throw failure(`sky_shade must be from 0 to 1, not ${describe(shade)}`);
        const up = upOf(settings), skyKey = `${scene.id} ${space.anchor?.id}`;
        const landKey = `${skyKey} ${up?.toArray().join()} ${smoothing}`;
        if (up && landKey !== this.#landKey) {
            this.#findLand(this.#surveyorOf(scene, space), up, smoothing);
            this.#landKey = landKey;
        }
        if (shade > 0 && skyKey !== this.#skyKey) {
            this.#findSky(this.#surveyorOf(scene, space));
            this.#skyKey = skyKey;
        }
        this.uniforms.brume_three_sky_shade.value = shade;
        this.uniforms.brume_three_sky_corner.value.subVectors(this.#skyCorner, eye);
    }

    dispose(): void {
        this.uniforms.brume_three_heights.value?.dispose();
        this.uniforms.brume_three_sky.value?.dispose();
    }

    #surveyorOf(scene: Object3D, space: Space): Surveyor {
        const surveyor = instantiate(this.#module) as Surveyor;
        giveScene(surveyor, scene, space.fromWorld);
        return surveyor;
    }

    #findLand(surveyor: Surveyor, up: Vector3, smoothing: number): void {
        const found = surveyor.findLand(copyDoubles(surveyor, [...up]), smoothing);
        if (!found) throw failureOf(surveyor);
        const { buffer } = surveyor.memory, own = this.uniforms.brume_three_heights;
        const [address, width = 0, height = 0, ...axes] = new Float64Array(buffer, found, 15);
        const heights = new Float32Array(buffer, address, width * height).slice();
        this.#library.setLand({ width, height, heights, axes });
        own.value?.dispose();
        own.value = new DataTexture(heights, width, height, RedFormat, FloatType);
        own.value.needsUpdate = true;
    }

    #findSky(surveyor: Surveyor): void {
        const found = surveyor.findSky();
        if (!found) throw failureOf(surveyor);
        const { buffer } = surveyor.memory, own = this.uniforms.brume_three_sky;
        const [address, x = 0, y = 0, z = 0, ...corners] = new Float64Array(buffer, found, 10);
        this.#skyCorner.fromArray(corners);
        this.uniforms.brume_three_sky_size.value.fromArray(corners, 3).sub(this.#skyCorner);
        own.value?.dispose();
        own.value = new Data3DTexture(new Uint8Array(buffer, address, x * y * z).slice(), x, y, z);
        Object.assign(own.value, {
            format: RedFormat, minFilter: LinearFilter, magFilter: LinearFilter, needsUpdate: true,
        });
    }
}

import { type ArrayCamera, type Camera, Object3D, type Scene, Vector2, Vector3, Vector4 }
    from 'three';
import type { Backend, CreateBackend, Images, Renderer, Shot } from './backend.js';
import { checkCamera, checkChoices, checkOptions, checkRenderer, checkScene, checkSunIsIn }
    from './checks.js';
import { divert } from './detour.js';
import { failure, is } from './errors.js';
import { Inputs } from './inputs.js';
import { Library } from './library.js';
import { Pool } from './pool.js';
import { loadPreset } from './preset.js';
import { replacing } from './replacing.js';
import type { Settings } from './settings.js';
import { type Sun, SunLink } from './sun.js';
import { Survey } from './survey.js';
import type { ViewCamera } from './view.js';

export interface BrumeFogOptions {
    /**
     * The light that stands for the preset's sun. It takes that sun's direction and colour, and its
     * shadow map gives the shafts. Afterwards, change either it or the settings.
     */
    sun?: Sun;
    /** Leaves the light as it is, and changes the preset's sun to match. The default is false. */
    keepSun?: boolean;
    /** Whether the fog dims that light on surfaces. The default is true. */
    dimSun?: boolean;
    /** Whether point and spot lights glow in the fog, and it dims them. The default is true. */
    lights?: boolean;
    /** The settings are in this object's space, so the fog moves, turns and scales with it. */
    anchor?: Object3D;
    /** For multisampling. The default is 4 if the renderer has `antialias`, and otherwise 0. */
    samples?: number;
    /** The fog's rays for each pixel, each way: above 0, and at most the default of 1. */
    resolution?: number;
}

// Each is loaded only when it is needed, since a page may have only one build of three.js.
async function loadBackend(renderer: Renderer): Promise<CreateBackend> {
    if ('isWebGPURenderer' in renderer) {
        const { loadWebGpu } = await import('./webgpu/backend.js');
        return loadWebGpu(renderer);
    }
    const { WebGlBackend } = await import('./webgl/backend.js');
    return (inputs, choices) => new WebGlBackend(renderer, inputs, choices);
}

/** Draws a scene through brume's fog. Call its `render` in place of the renderer's. */
export class BrumeFog {
    /** The preset. Change it, or put another in its place, and the next frame shows that. */
    settings: Settings;
    /** As in the options, and read in each frame. */
    samples: number;
    resolution: number;
    dimSun: boolean;
    lights: boolean;
    anchor: Object3D | undefined;

    readonly #renderer: Renderer;
    readonly #inputs: Inputs;
    readonly #backend: Backend;
    readonly #pool: Pool<Images>;
    readonly #detaches = new Set<() => void>();
    // The view that is being drawn, within which a mirror may ask for another.
    #current: Shot | undefined;
    #pooledSamples = 0;
    #isDisposed = false;

    /** `preset` is from `fitLook`, or from `brume export --to json`: its URL, text or object. */
    static async load(renderer: Renderer, preset: Settings | string | URL,
        options: BrumeFogOptions = {}): Promise<BrumeFog> {
        checkRenderer(renderer);
        checkOptions(options);
        const [createBackend, library, settings] =
            await Promise.all([loadBackend(renderer), Library.create(), loadPreset(preset)]);
        const sun = options.sun && new SunLink(options.sun);
        const inputs = new Inputs(library, await Survey.create(library), sun);
        return new BrumeFog(renderer, inputs, createBackend, settings, options);
    }

    private constructor(renderer: Renderer, inputs: Inputs, createBackend: CreateBackend,
        settings: Settings, options: BrumeFogOptions) {
        if (!(inputs instanceof Inputs)) throw failure('make a fog with await BrumeFog.load()');
        this.#renderer = renderer;
        this.#inputs = inputs;
        this.#backend = createBackend(this.#inputs, this);
        this.#pool = new Pool(() => this.#backend.createImages());
        this.settings = settings;
        this.samples = options.samples ?? this.#backend.defaultSamples;
        this.resolution = options.resolution ?? 1;
        this.dimSun = options.dimSun ?? true;
        this.lights = options.lights ?? true;
        this.anchor = options.anchor;
        checkChoices(this);
        // A bad preset fails here, and not in the first frame.
        inputs.library.pack(settings, new Vector3(), new Vector3());

        const { sun, space } = inputs;
        if (sun && options.keepSun) settings.sun_direction = settings.sun_irradiance = undefined;
        space.update(this.anchor);
        sun?.sync(settings, space);
    }

    /** Draws into the renderer's current target and viewport, at whatever size those now have. */
    render(scene: Scene, camera: Camera): void {
        const outer = this.#current, shots = this.#begin(scene, camera);
        // Mirrors draw the scene again through the renderer.
        const detach = this.attach(scene);
        try {
            for (const shot of shots) this.#draw(shot, shot !== shots[0]);
            if (shots.length > 0) this.#backend.present(shots);
        } finally {
            detach();
            for (const { images } of shots) this.#pool.giveBack(images);
            this.#current = outer;
            if (outer && outer.scene !== scene) this.#prepare(outer.scene, outer.camera);
            outer?.aim();
        }
    }

    /**
     * From now on, the renderer's own `render` draws this scene through the fog, whoever calls it.
     * Returns the function that ends that.
     */
    attach(scene: Scene): () => void {
        checkScene(scene);
        const end = divert(this.#renderer, { scene, render: this.render.bind(this) });
        const detach = () => {
            end();
            this.#detaches.delete(detach);
        };
        this.#detaches.add(detach);
        return detach;
    }

    /** Compiles the shaders that `render` would, of the scene and of the fog, and draws nothing. */
    async compileAsync(scene: Scene, camera: Camera): Promise<void> {
        const shots = this.#begin(scene, camera);
        try {
            shots[0]?.aim();
            if (shots[0]) await this.#backend.compile(shots[0]);
        } finally {
            for (const { images } of shots) this.#pool.giveBack(images);
        }
    }

    /** Has the land and the sky's shade found again, after the scene's ground or walls change. */
    resurvey(): void {
        this.#inputs.survey.forget();
    }

    /** Frees what the fog holds on the GPU, and takes it out of the renderer and the materials. */
    dispose(): void {
        this.#isDisposed = true;
        for (const detach of this.#detaches) detach();
        for (const part of [this.#inputs, this.#backend, this.#pool]) part.dispose();
    }

    // Brings the inputs up to date, and gives each view that has any pixels its images.
    #begin(scene: Scene, given: Camera): Shot[] {
        if (this.#isDisposed) throw failure('this fog has been disposed of');
        checkScene(scene);
        checkCamera(given);
        checkChoices(this);
        const camera = this.#placeCamera(given), backend = this.#backend, outer = this.#current;
        const views = is(camera, 'isArrayCamera')
            ? (camera as ArrayCamera).cameras.map((each) =>
                ({ camera: each, area: backend.areaOf(each.viewport ?? backend.viewport()) }))
            : [{ camera: camera as ViewCamera, area: new Vector4(0, 0, 1, 1) }];
        if (!outer) this.#pool.age();
        if (!outer && this.samples !== this.#pooledSamples) {
            this.#pool.dispose();
            this.#pooledSamples = this.samples;
        }
        if (outer?.scene !== scene) this.#prepare(scene, camera);

        const { width, height } = backend.viewport(), { view, halos, space, eye } = this.#inputs;
        return views.flatMap(({ camera, area }) => {
            const size = new Vector2(area.width * width, area.height * height).round();
            if (!(size.x >= 1 && size.y >= 1)) return [];
            const images = this.#pool.take(camera, `${size.x}x${size.y}`);
            const aim = () => {
                view.update(camera, size, !!outer, backend.depth, space, eye);
                halos.aim(view, size);
            };
            return [{ scene, camera, images, size, area, aim }];
        });
    }

    // As the renderer would, which in WebXR takes the headset's cameras.
    #placeCamera(camera: Camera): Camera {
        const { xr } = this.#renderer;
        if (camera.matrixWorldAutoUpdate) camera.updateWorldMatrix(true, false);
        if (!xr.enabled || !xr.isPresenting) return camera;
        if (xr.cameraAutoUpdate) xr.updateCamera(camera as never);
        return xr.getCamera();
    }

    #prepare(scene: Scene, camera: Camera): void {
        this.#inputs.update(this, scene, camera);
        this.#backend.prepare(scene);
        const { sun } = this.#inputs.shadows;
        if (sun) checkSunIsIn(scene, sun);
    }

    #draw(shot: Shot, isFurtherView: boolean): void {
        const { xr, info, shadowMap } = this.#renderer, { sun } = this.#inputs.shadows;
        this.#current = shot;
        shot.aim();
        // Only cascades depend on the view.
        const keepsShadows = isFurtherView && !is(sun, 'isSunLight');
        // Its viewport is not that of the images. With no parent, the renderer would place it anew.
        const camera = shot.camera.viewport
            ? { viewport: undefined, parent: shot.camera.parent ?? new Object3D() } : {};
        replacing(xr, { enabled: false }, () =>
            replacing(info, { autoReset: false }, () =>
                replacing(shadowMap as object, keepsShadows ? { autoUpdate: false } : {}, () =>
                    replacing(shot.camera, camera, () => this.#backend.draw(shot)))));
    }
}

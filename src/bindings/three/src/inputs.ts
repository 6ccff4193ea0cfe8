// All that the shaders read, from the settings and the scene, whatever the renderer.
import { type Camera, type IUniform, Matrix4, type Object3D, Vector3 } from 'three';
import { is } from './errors.js';
import { Frame } from './frame.js';
import { FRAME_GLSL } from './glsl/frame.js';
import { halosGlsl } from './glsl/glow.js';
import type { ShadowKinds } from './glsl/shadows.js';
import { VIEW_GLSL } from './glsl/view.js';
import { Halos } from './halos.js';
import { findLights, joinLamps, type LampOfLight } from './lamps.js';
import type { Library } from './library.js';
import type { Settings } from './settings.js';
import { Shadows } from './shadows.js';
import { Space } from './space.js';
import type { SunLink } from './sun.js';
import type { Survey } from './survey.js';
import { View } from './view.js';

/** The fog's properties, which are read in each frame. */
export interface Choices {
    settings: Settings;
    samples: number;
    resolution: number;
    dimSun: boolean;
    lights: boolean;
    anchor: Object3D | undefined;
}

export class Inputs {
    readonly library: Library;
    readonly sun: SunLink | undefined;
    readonly space = new Space();
    readonly view = new View();
    readonly shadows = new Shadows();
    readonly halos = new Halos();
    readonly survey: Survey;
    readonly uniforms: Record<string, IUniform>;
    /** In the fog's space. Every view of a frame shares it. */
    readonly eye = new Vector3();
    /** For a ray's positions. */
    readonly toWorld = new Matrix4();
    /** From brume_pack. */
    defines = '';
    lamps: LampOfLight[] = [];
    readonly #frame: Frame;
    // In the world.
    readonly #toSun = new Vector3();

    constructor(library: Library, survey: Survey, sun: SunLink | undefined) {
        this.library = library;
        this.survey = survey;
        this.sun = sun;
        this.#frame = new Frame(library);
        this.uniforms = {
            ...this.#frame.uniforms, ...this.view.uniforms, ...this.shadows.uniforms,
            ...survey.uniforms, ...this.halos.uniforms,
            brume_three_sun_direction: { value: this.#toSun },
        };
    }

    update({ settings, lights, anchor }: Choices, scene: Object3D, camera: Camera): void {
        const { space, eye } = this;
        space.update(anchor);
        this.sun?.sync(settings, space);
        // What is malformed is left for libbrume to name.
        const own = settings.lamps ?? [], joins = lights && Array.isArray(own);
        const { lamps, ofLights } =
            joins ? joinLamps(own, findLights(scene, camera), space) : { lamps: own, ofLights: [] };
        this.lamps = ofLights;

        eye.setFromMatrixPosition(camera.matrixWorld).applyMatrix4(space.fromWorld);
        this.toWorld.makeTranslation(eye).premultiply(space.toWorld);
        const orthoDirection = new Vector3(0, 0, is(camera, 'isOrthographicCamera') ? -1 : 0)
            .transformDirection(camera.matrixWorld).transformDirection(space.fromWorld);
        this.survey.update(settings, scene, space, eye);
        const packed = this.library.pack({ ...settings, lamps }, eye, orthoDirection);
        this.#frame.upload(packed);
        this.halos.upload(packed.knownLight, settings.sky_shade ?? 0);
        // brume_pack leaves that extra off, since lit.glsl alone cannot draw it.
        this.defines = !this.halos.isOn ? packed.defines
            : packed.defines.replace(/(BRUME_PACKED_EXTRAS) (\w+)/, '$1 ($2 | BRUME_HALOS)');
        this.#toSun.set(...settings.sun_direction ?? [0, 0, 0]).transformDirection(space.toWorld);
    }

    /** Whether the fog takes samples of any shadows. */
    get hasShadows(): boolean {
        const { sun, lamps } = this.shadows;
        return sun !== undefined || lamps.length > 0 || this.survey.hasSky;
    }

    /** Those of this frame, with no more than so many lamps' maps. */
    shadowKinds(compares: boolean, lampMaps = Infinity): ShadowKinds {
        const { sun, lamps } = this.shadows;
        const areCubes = lamps.slice(0, lampMaps).map(({ light }) => is(light, 'isPointLight'));
        return { compares, hasSun: sun !== undefined, hasSky: this.survey.hasSky, areCubes };
    }

    /** lit.glsl, with all that it asks of its host. */
    litGlsl(shadows: string): string {
        return this.defines + FRAME_GLSL + VIEW_GLSL + shadows + this.library.glsl +
            halosGlsl(this.halos.isOn);
    }

    /** The same, for the steps that spread surfaces' light. */
    glowGlsl(): string {
        return `#define BRUME_BLUNTS_PEAK true\n${this.litGlsl('')}`;
    }

    dispose(): void {
        this.survey.dispose();
        this.halos.dispose();
        this.#frame.dispose();
    }
}

// The draws that spread surfaces' light, and their targets, which every view shares.
import { FloatType, HalfFloatType, type IUniform, NearestFilter, type RenderTarget } from 'three';
import { GLOW_COLUMNS, GLOW_LEVELS, GLOW_ROWS } from './built/glow.js';
import { STEPS } from './glsl/glow.js';
import type { Halos } from './halos.js';
import type { TargetKind } from './rays.js';

export interface Step<Target> {
    /** It follows the lit fog of `Inputs.glowGlsl`. */
    glsl: string;
    target: Target;
    uniforms: Record<string, IUniform>;
}

export class Glow<Target extends RenderTarget> {
    // For each level, from the finest.
    readonly #sources: Target[];
    readonly #glows: Target[];
    readonly #halos: Target;

    /** three.js gives a target its memory only when it is first drawn in. */
    constructor(Kind: TargetKind<Target>, halos: Halos) {
        const levels = (layers: number, count: number) =>
            Array.from({ length: GLOW_LEVELS }, (_, level) =>
                new Kind(layers * GLOW_COLUMNS >> level, GLOW_ROWS >> level, {
                    count, type: FloatType, depthBuffer: false,
                    minFilter: NearestFilter, magFilter: NearestFilter,
                }));
        this.#sources = levels(3, 1);
        this.#glows = levels(1, 2);
        this.#halos =
            new Kind(2 * GLOW_COLUMNS, 4 * GLOW_ROWS, { type: HalfFloatType, depthBuffer: false });
        halos.uniforms.brume_three_halos.value = this.#halos.texture;
    }

    /** In the order of drawing. `shared` has the uniforms of the inputs. */
    stepsFor(picture: RenderTarget, shared: Record<string, IUniform>): Step<Target>[] {
        const sources = this.#sources, glows = this.#glows;
        // A shader may name a texture that it never reads, and that must not be its target.
        const unread = shared.brume_three_known_sky?.value as unknown;
        function step(glsl: string, target: Target, level: number, own?: Target,
            coarser?: Target): Step<Target> {
            const values = Object.entries({
                own_level: level, color_buffer: picture.texture, depth_buffer: picture.depthTexture,
                cell_sources: own?.texture ?? unread, coarser_lights: coarser?.texture ?? unread,
                coarser_places: coarser?.textures[1] ?? unread,
            }).map(([name, value]) => [name, { value }] as const);
            return { glsl, target, uniforms: { ...shared, ...Object.fromEntries(values) } };
        }
        return [
            ...sources.map((target, level) => level === 0 ? step(STEPS.sources, target, 0)
                : step(STEPS.merge, target, level, sources[0])),
            ...glows.map((target, level) => step(glows[level + 1] ? STEPS.near : STEPS.wide, target,
                level, sources[level], glows[level + 1])).reverse(),
            step(STEPS.finish, this.#halos, 0, undefined, glows[0]),
        ];
    }

    dispose(): void {
        for (const target of [...this.#sources, ...this.#glows, this.#halos]) target.dispose();
    }
}

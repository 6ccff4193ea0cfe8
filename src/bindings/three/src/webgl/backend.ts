// The fog on a WebGLRenderer.
import { BasicShadowMap, type LightShadow, type Scene, Vector4, VSMShadowMap, type WebGLRenderer,
    WebGLRenderTarget } from 'three';
import type { Backend, Shot } from '../backend.js';
import { failure, is } from '../errors.js';
import { Glow } from '../glow.js';
import { shadowsGlsl } from '../glsl/shadows.js';
import type { Choices, Inputs } from '../inputs.js';
import { replacing } from '../replacing.js';
import { Screen } from '../screen.js';
import type { DepthKind } from '../view.js';
import { Interlude } from './interlude.js';
import { MAPS_GLSL } from './maps.js';
import { Materials, type Program } from './materials.js';
import { OpaqueFog } from './opaque.js';
import { Picture } from './picture.js';

// Of a material's textures, those that are left for its own and for the rest of the fog's.
const SPARE_TEXTURES = 12;

class Images {
    readonly picture: Picture;
    readonly opaque: OpaqueFog;
    readonly interlude = new Interlude();

    constructor(renderer: WebGLRenderer, { uniforms }: Inputs, glow: Glow<WebGLRenderTarget>,
        samples: number) {
        this.picture = new Picture(renderer, samples);
        const { target } = this.picture;
        this.opaque = new OpaqueFog(target, uniforms, glow.stepsFor(target, uniforms));
    }

    dispose(): void {
        for (const part of [this.picture, this.opaque, this.interlude]) part.dispose();
    }
}

export class WebGlBackend implements Backend<Images> {
    readonly depth: DepthKind;
    readonly defaultSamples: number;
    readonly #renderer: WebGLRenderer;
    readonly #inputs: Inputs;
    readonly #choices: Choices;
    readonly #materials: Materials;
    readonly #glow: Glow<WebGLRenderTarget>;
    readonly #screen = new Screen();
    #program: Program = { source: '', key: '' };

    constructor(renderer: WebGLRenderer, inputs: Inputs, choices: Choices) {
        if (!renderer.extensions.has('EXT_color_buffer_float'))
            throw failure('this browser\'s WebGL2 cannot draw floats (EXT_color_buffer_float)');
        const { reversedDepthBuffer, logarithmicDepthBuffer } = renderer.capabilities;
        this.depth = { isReversed: reversedDepthBuffer, isLogarithmic: logarithmicDepthBuffer };
        this.defaultSamples = renderer.getContextAttributes()?.antialias ? 4 : 0;
        this.#renderer = renderer;
        this.#inputs = inputs;
        this.#choices = choices;
        this.#materials = new Materials(inputs.uniforms);
        this.#glow = new Glow(WebGLRenderTarget, inputs.halos);
    }

    viewport(): Vector4 {
        return this.#renderer.getCurrentViewport(new Vector4());
    }

    areaOf({ x, y, width, height }: Vector4): Vector4 {
        const whole = this.viewport();
        return new Vector4((x - whole.x) / whole.width, (y - whole.y) / whole.height,
            width / whole.width, height / whole.height);
    }

    createImages(): Images {
        return new Images(this.#renderer, this.#inputs, this.#glow, this.#choices.samples);
    }

    prepare(scene: Scene): void {
        const { shadowMap, capabilities, info } = this.#renderer;
        const { shadows, sun, lamps } = this.#inputs;
        // The renderer's counts then cover all of the frame.
        if (info.autoReset) info.reset();
        // three.js draws no variance map for a point light.
        const mapped = lamps.filter(({ light }) =>
            shadowMap.type !== VSMShadowMap || !is(light, 'isPointLight'));
        if (shadowMap.enabled) shadows.choose(sun?.light, mapped);
        else shadows.choose(undefined, []);
        this.#updateShadows();
        this.#program = this.#programWith(shadows.lamps.length);
        // A lit material reads each lamp's map for itself too.
        const room = Math.floor((capabilities.maxTextures - SPARE_TEXTURES) / 2);
        this.#materials.update(scene, this.#programWith(room),
            this.#choices.dimSun && sun !== undefined, lamps.length > 0);
    }

    draw(shot: Shot<Images>): void {
        const renderer = this.#renderer, { scene, camera, images } = shot;
        const { brume_three_view: view, brume_three_behind: behind } = this.#materials.own;
        this.#inImages(shot, () => replacing(renderer, { autoClear: true }, () =>
            replacing(view, { value: camera.matrixWorldInverse }, () =>
                replacing(behind, { value: behind.value }, () => images.interlude.render(
                    renderer, scene, camera, (drawClear) => this.#fogOpaque(shot, drawClear))))));
    }

    present(shots: Shot<Images>[]): void {
        const renderer = this.#renderer;
        const copies = shots.flatMap(({ images, area }) => images.picture.copiesInto(area));
        // The views of an ArrayCamera may leave gaps.
        const autoClear = renderer.autoClear && shots.length > 1;
        replacing(renderer.xr, { enabled: false }, () =>
            replacing(renderer.info, { autoReset: false }, () =>
                replacing(renderer, { autoClear }, () => this.#screen.draw(renderer, ...copies))));
    }

    compile(shot: Shot<Images>): Promise<unknown> {
        const renderer = this.#renderer, { scene, camera, images, area } = shot;
        return Promise.all([
            this.#screen.compile(renderer, images.picture.copiesInto(area)),
            ...this.#inImages(shot, () => [
                renderer.compileAsync(scene, camera),
                images.interlude.compile(renderer, scene, camera),
                this.#screen.compile(renderer, images.opaque.materials),
            ]),
        ]);
    }

    dispose(): void {
        for (const part of [this.#materials, this.#glow, this.#screen]) part.dispose();
    }

    #programWith(lampMaps: number): Program {
        const inputs = this.#inputs, { type } = this.#renderer.shadowMap;
        const compares = type !== BasicShadowMap && type !== VSMShadowMap;
        const kinds = inputs.shadowKinds(compares, lampMaps);
        return {
            source: inputs.litGlsl(MAPS_GLSL + shadowsGlsl(kinds)),
            key: inputs.defines + Object.values(kinds).join(),
        };
    }

    #updateShadows(): void {
        // Blurring a variance map clears its depth buffer, and leaves the mean depth in its red.
        const isVariance = this.#renderer.shadowMap.type === VSMShadowMap;
        this.#inputs.shadows.update(this.#inputs.toWorld, this.depth.isLogarithmic,
            ({ map }: LightShadow) => isVariance ? map?.texture : map?.depthTexture);
    }

    // Calls with the shot's picture as the target, and without the scene's own fog.
    #inImages<Result>({ scene, images, size }: Shot<Images>, call: () => Result): Result {
        const renderer = this.#renderer, inputs = this.#inputs, { resolution } = this.#choices;
        const output = [renderer.getRenderTarget(), renderer.getActiveCubeFace(),
            renderer.getActiveMipmapLevel()] as const;
        images.picture.target.setSize(size.x, size.y);
        const glow =
            inputs.halos.areSeen ? { source: inputs.glowGlsl(), key: inputs.defines } : undefined;
        images.opaque.update({ rays: this.#program, glow }, inputs.hasShadows, size, resolution);
        renderer.setRenderTarget(images.picture.target);
        try {
            return replacing(scene, { fog: null }, call);
        } finally {
            renderer.setRenderTarget(...output);
        }
    }

    #fogOpaque({ images: { picture, opaque }, aim }: Shot<Images>, drawClear: () => void): void {
        const renderer = this.#renderer;
        // three.js reverses a camera's depth only as it first draws with it.
        aim();
        this.#updateShadows();
        // In Oculus Browser, three.js discards a target's samples once it has resolved them.
        replacing(renderer.getContext(), { invalidateFramebuffer: () => undefined }, () =>
            replacing(renderer, { autoClear: false }, () => {
                opaque.draw(renderer, this.#screen);
                drawClear();
                if (!this.#materials.hasGlass) return;
                this.#materials.own.brume_three_behind.value =
                    picture.snapshot(renderer, this.#screen);
            }));
    }
}

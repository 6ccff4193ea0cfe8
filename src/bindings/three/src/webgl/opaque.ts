// Fogs what is in the depth buffer, whatever its material.
import { GLSL3, type IUniform, type ShaderMaterial, type Vector2, type WebGLRenderer,
    WebGLRenderTarget } from 'three';
import type { Step } from '../glow.js';
import { STEP } from '../glsl/glow.js';
import { BLEND, RAYS, SMOOTH } from '../glsl/opaque.js';
import { Rays } from '../rays.js';
import type { Screen } from '../screen.js';
import type { Program } from './materials.js';
import { screenMaterial } from './screen_material.js';

/** A shader that writes the columns of a function's matrix to as many images. */
function writing(source: string, name: string, count: number): string {
    const each = (line: (i: number) => string) => Array.from({ length: count }, (_, i) => line(i));
    return [source, ...each((i) => `layout(location = ${i}) out vec4 image_${i};`),
        `void main() { mat4 columns = ${name}(gl_FragCoord.xy);`,
        ...each((i) => `image_${i} = columns[${i}];`), '}'].join('\n');
}

const BLEND_MAIN = /* glsl */ `${BLEND}
varying vec2 place;

void main() {
    mat4 side = brume_three_side(place);
    if (side[1].y == 0.0)
        discard;
    gl_FragColor = side[0];
    gl_FragDepth = side[1].x;
}
`;

/** A draw whose shader follows the lit fog, which changes with the settings. */
class LitDraw {
    readonly target: WebGLRenderTarget;
    readonly material: ShaderMaterial;
    #program: Program = { source: '', key: '' };

    constructor(name: string, root: string, { glsl, target, uniforms }: Step<WebGLRenderTarget>) {
        this.target = target;
        this.material = screenMaterial({
            name, glslVersion: GLSL3, uniforms,
            fragmentShader: writing(glsl, root, target.textures.length),
        });
        // This way three.js keeps each program, and going back to a model compiles nothing.
        this.material.customProgramCacheKey = () => this.#program.key;
        this.material.onBeforeCompile = (shader) => {
            shader.fragmentShader = this.#program.source + shader.fragmentShader;
        };
    }

    update(program: Program): void {
        if (program.key !== this.#program.key) this.material.needsUpdate = true;
        this.#program = program;
    }
}

/** The lit fog for the rays, and for surfaces' glow if the view has any. */
export interface Programs {
    rays: Program;
    glow: Program | undefined;
}

export class OpaqueFog {
    readonly #picture: WebGLRenderTarget;
    readonly #rays: Rays<WebGLRenderTarget>;
    readonly #glow: LitDraw[];
    readonly #trace: LitDraw;
    readonly #smooth: ShaderMaterial;
    readonly #blends: ShaderMaterial[];
    #lit: LitDraw[] = [];

    constructor(picture: WebGLRenderTarget, shared: Record<string, IUniform>,
        glow: Step<WebGLRenderTarget>[]) {
        this.#picture = picture;
        this.#rays = new Rays(WebGLRenderTarget, picture.depthTexture, shared);
        const { traced, uniforms, blendings } = this.#rays;
        this.#glow = glow.map((step) => new LitDraw('brume glow', STEP, step));
        this.#trace = new LitDraw('brume rays', 'brume_three_trace',
            { glsl: RAYS, target: traced, uniforms });
        this.#smooth = screenMaterial({
            name: 'brume smooth', glslVersion: GLSL3, uniforms,
            fragmentShader: writing(SMOOTH, 'brume_three_smooth', 2),
        });
        this.#blends = blendings.map(({ parameters, uniforms }) => screenMaterial(
            { name: 'brume blend', fragmentShader: BLEND_MAIN, uniforms, ...parameters }));
    }

    get materials(): ShaderMaterial[] {
        return [...this.#lit.map(({ material }) => material), this.#smooth, ...this.#blends];
    }

    update({ rays, glow }: Programs, hasShafts: boolean, size: Vector2, resolution: number): void {
        if (glow) this.#glow.forEach((step) => step.update(glow));
        this.#trace.update(rays);
        this.#lit = [...glow ? this.#glow : [], this.#trace];
        this.#rays.update(hasShafts, size, resolution);
    }

    /** The picture is the current target, before and after. */
    draw(renderer: WebGLRenderer, screen: Screen): void {
        // With nothing to draw, this only resolves the depth.
        if (this.#picture.samples > 0) screen.draw(renderer);
        for (const { target, material } of this.#lit) {
            renderer.setRenderTarget(target);
            screen.draw(renderer, material);
        }
        renderer.setRenderTarget(this.#rays.smoothed);
        screen.draw(renderer, this.#smooth);
        renderer.setRenderTarget(this.#picture);
        screen.draw(renderer, ...this.#blends);
    }

    dispose(): void {
        for (const { material } of [...this.#glow, this.#trace]) material.dispose();
        for (const each of [this.#rays, this.#smooth, ...this.#blends]) each.dispose();
    }
}

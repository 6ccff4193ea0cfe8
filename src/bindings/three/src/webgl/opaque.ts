// Fogs what is in the depth buffer, whatever its material.
import { GLSL3, type IUniform, type ShaderMaterial, type Vector2, type WebGLRenderer,
    WebGLRenderTarget } from 'three';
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

export class OpaqueFog {
    readonly #picture: WebGLRenderTarget;
    readonly #rays: Rays<WebGLRenderTarget>;
    readonly #trace: ShaderMaterial;
    readonly #smooth: ShaderMaterial;
    readonly #blends: ShaderMaterial[];
    #program: Program = { source: '', key: '' };

    constructor(picture: WebGLRenderTarget, shared: Record<string, IUniform>) {
        this.#picture = picture;
        this.#rays = new Rays(WebGLRenderTarget, picture.depthTexture, shared);
        const { uniforms, blendings } = this.#rays;
        this.#trace = screenMaterial({
            name: 'brume rays', glslVersion: GLSL3, uniforms,
            fragmentShader: writing(RAYS, 'brume_three_trace', 4),
        });
        // This way three.js keeps each program, and going back to a model compiles nothing.
        this.#trace.customProgramCacheKey = () => this.#program.key;
        this.#trace.onBeforeCompile = (shader) => {
            shader.fragmentShader = this.#program.source + shader.fragmentShader;
        };
        this.#smooth = screenMaterial({
            name: 'brume smooth', glslVersion: GLSL3, uniforms,
            fragmentShader: writing(SMOOTH, 'brume_three_smooth', 2),
        });
        this.#blends = blendings.map(({ parameters, uniforms }) => screenMaterial(
            { name: 'brume blend', fragmentShader: BLEND_MAIN, uniforms, ...parameters }));
    }

    get materials(): ShaderMaterial[] {
        return [this.#trace, this.#smooth, ...this.#blends];
    }

    update(program: Program, hasShafts: boolean, size: Vector2, resolution: number): void {
        if (program.key !== this.#program.key) this.#trace.needsUpdate = true;
        this.#program = program;
        this.#rays.update(hasShafts, size, resolution);
    }

    /** The picture is the current target, before and after. */
    draw(renderer: WebGLRenderer, screen: Screen): void {
        // With nothing to draw, this only resolves the depth.
        if (this.#picture.samples > 0) screen.draw(renderer);
        renderer.setRenderTarget(this.#rays.traced);
        screen.draw(renderer, this.#trace);
        renderer.setRenderTarget(this.#rays.smoothed);
        screen.draw(renderer, this.#smooth);
        renderer.setRenderTarget(this.#picture);
        screen.draw(renderer, ...this.#blends);
    }

    dispose(): void {
        for (const each of [this.#rays, ...this.materials]) each.dispose();
    }
}

// Fogs what is in the depth buffer, whatever its material.
import { CustomBlending, FloatType, GLSL3, GreaterEqualDepth, HalfFloatType, type IUniform,
    LessDepth, NearestFilter, OneFactor, RedFormat, type ShaderMaterial, SrcColorFactor,
    type Texture, Vector2, type WebGLRenderer, WebGLRenderTarget, ZeroFactor } from 'three';
import { BLEND, RAYS, SMOOTH } from '../glsl/opaque.js';
import type { Program } from './materials.js';
import { type Screen, screenMaterial } from './screen.js';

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

// Colours in half floats, and last a depth.
function createTarget(colors: number): WebGLRenderTarget {
    const target =
        new WebGLRenderTarget(1, 1, { count: colors + 1, type: HalfFloatType, depthBuffer: false });
    Object.assign(target.textures[colors] as Texture,
        { type: FloatType, format: RedFormat, minFilter: NearestFilter, magFilter: NearestFilter });
    return target;
}

export class OpaqueFog {
    readonly #rays = createTarget(3);
    readonly #smoothed = createTarget(1);
    readonly #uniforms = {
        depth_buffer: { value: null as Texture | null },
        pixels_per_texel: { value: new Vector2() },
        has_shafts: { value: 0 },
    };
    readonly #trace: ShaderMaterial;
    readonly #smooth: ShaderMaterial;
    readonly #blends: ShaderMaterial[];
    #program: Program = { source: '', key: '' };

    constructor(shared: Record<string, IUniform>) {
        const [transmittances, lights, sunlights, depths] =
            this.#rays.textures.map((value) => ({ value }));
        const [inscatters, splits] = this.#smoothed.textures.map((value) => ({ value }));
        const uniforms =
            { ...shared, ...this.#uniforms, lights, sunlights, depths, splits } as typeof shared;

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

        // WebGL has no blend with two sources, so one draw multiplies and another adds.
        this.#blends = [true, false].flatMap((multiplies) => [false, true].map((isFar) =>
            screenMaterial({
                name: 'brume blend',
                fragmentShader: BLEND_MAIN,
                uniforms: {
                    ...uniforms,
                    values: (multiplies ? transmittances : inscatters) as IUniform,
                    is_far_side: { value: Number(isFar) },
                },
                depthTest: true,
                depthFunc: isFar ? LessDepth : GreaterEqualDepth,
                blending: CustomBlending,
                blendSrc: multiplies ? ZeroFactor : OneFactor,
                blendDst: multiplies ? SrcColorFactor : OneFactor,
            })));
    }

    get materials(): ShaderMaterial[] {
        return [this.#trace, this.#smooth, ...this.#blends];
    }

    update(program: Program, hasShafts: boolean, size: Vector2, resolution: number): void {
        if (program.key !== this.#program.key) this.#trace.needsUpdate = true;
        this.#program = program;
        const width = Math.ceil(size.x * resolution), height = Math.ceil(size.y * resolution);
        this.#rays.setSize(width, height);
        this.#smoothed.setSize(width, height);
        this.#uniforms.pixels_per_texel.value.set(size.x / width, size.y / height);
        this.#uniforms.has_shafts.value = Number(hasShafts);
    }

    /** `picture` is the current target, before and after. */
    draw(renderer: WebGLRenderer, screen: Screen, picture: WebGLRenderTarget): void {
        // With nothing to draw, this only resolves the depth.
        if (picture.samples > 0) screen.draw(renderer);
        this.#uniforms.depth_buffer.value = picture.depthTexture;
        renderer.setRenderTarget(this.#rays);
        screen.draw(renderer, this.#trace);
        renderer.setRenderTarget(this.#smoothed);
        screen.draw(renderer, this.#smooth);
        renderer.setRenderTarget(picture);
        screen.draw(renderer, ...this.#blends);
    }

    dispose(): void {
        for (const each of [this.#rays, this.#smoothed, ...this.materials]) each.dispose();
    }
}

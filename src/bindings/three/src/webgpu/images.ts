// One view's targets, and the draws that fog what is in its depth buffer.
import type { IUniform } from 'three';
import { Fn, outputStruct, positionGeometry, screenCoordinate, uniform, vec2, vec4 }
    from 'three/tsl';
import { AlwaysDepth, DepthStencilFormat, DepthTexture, FloatType, HalfFloatType,
    type MaterialParameters, NoBlending, type Node, NodeMaterial, RenderTarget, UnsignedInt248Type,
    Vector4, type WebGPURenderer } from 'three/webgpu';
import type { Glow, Step } from '../glow.js';
import { STEP } from '../glsl/glow.js';
import { BLEND, RAYS, SMOOTH } from '../glsl/opaque.js';
import { Rays } from '../rays.js';
import { columnOf, Kept, Shader } from './shader.js';
import type { Translator } from './translator.js';

// three.js encodes for the screen afterwards, so the dither is about one level of sRGB in light.
const COPY = /* glsl */ `
uniform highp sampler2D picture, depths;
uniform float dither;

mat4 brume_three_copy(vec2 place) {
    ivec2 texel = ivec2(place * vec2(textureSize(picture, 0)));
    vec4 color = max(texelFetch(picture, texel, 0), 0.0);
    float noise = fract(dot(vec2(texel), vec2(0.7548776662, 0.5698402910))) - 0.5;
    color.rgb += dither * noise * max(2.275 * pow(color.rgb, vec3(0.583)), 0.0774);
    return mat4(max(color, 0.0), texelFetch(depths, texel, 0), vec4(0.0), vec4(0.0));
}
`;

// From 0 to 1 over what a material covers, with rows from the top.
const place = vec2(positionGeometry.x, positionGeometry.y.oneMinus());

function screenMaterial(name: string, parameters: MaterialParameters = {},
    area = new Vector4(0, 0, 1, 1)): NodeMaterial {
    const material = new NodeMaterial(), { xy, zw } = uniform(area);
    material.setValues(
        { name, depthTest: false, depthWrite: false, blending: NoBlending, ...parameters });
    material.fog = false;
    material.vertexNode = vec4(positionGeometry.xy.mul(zw).add(xy).mul(2).sub(1), 0.5, 1);
    return material;
}

/** Writes the columns of a function's matrix to as many images. */
function writing<Root extends string>(shader: Shader<Root>, root: Root, count: number): Node {
    const columns = shader.call<'mat4'>(root, screenCoordinate.xy);
    if (count === 1) return columnOf(columns, 0);
    return outputStruct(...Array.from({ length: count }, (_, i) => columnOf(columns, i)));
}

/** A draw whose shader follows the lit fog, which changes with the settings. */
class LitDraw {
    readonly material: NodeMaterial;
    readonly #root: string;
    readonly #step: Step<RenderTarget>;
    readonly #node = new Kept<Node>();

    constructor(name: string, root: string, step: Step<RenderTarget>) {
        this.material = screenMaterial(name);
        this.#root = root;
        this.#step = step;
    }

    after(translator: Translator, lit: string): [RenderTarget, NodeMaterial[]] {
        const { material } = this, root = this.#root, { glsl, target, uniforms } = this.#step;
        const node = this.#node.get(translator, lit + glsl, [root], uniforms,
            (shader) => writing(shader, root, target.textures.length));
        if (node !== material.fragmentNode) material.needsUpdate = true;
        material.fragmentNode = node;
        return [target, [material]];
    }
}

export class Images {
    readonly picture: RenderTarget;
    readonly rays: Rays<RenderTarget>;
    readonly #translator: Translator;
    readonly #area = new Vector4();
    readonly #dither = { value: 0 };
    readonly #glow: LitDraw[];
    readonly #trace: LitDraw;
    readonly #smooth = screenMaterial('brume smooth');
    readonly #blends: NodeMaterial[];
    readonly #copy = screenMaterial('brume copy',
        { depthTest: true, depthWrite: true, depthFunc: AlwaysDepth }, this.#area);

    constructor(renderer: WebGPURenderer, translator: Translator, shared: Record<string, IUniform>,
        glow: Glow<RenderTarget>, samples: number) {
        const depthTexture =
            new DepthTexture(1, 1, renderer.stencil ? UnsignedInt248Type : FloatType);
        if (renderer.stencil) depthTexture.format = DepthStencilFormat;
        this.picture = new RenderTarget(1, 1,
            { type: HalfFloatType, depthTexture, stencilBuffer: renderer.stencil, samples });
        this.rays = new Rays(RenderTarget, depthTexture, shared);
        this.#translator = translator;
        this.#glow = glow.stepsFor(this.picture, shared)
            .map((step) => new LitDraw('brume glow', STEP, step));
        this.#trace = new LitDraw('brume rays', 'brume_three_trace',
            { glsl: RAYS, target: this.rays.traced, uniforms: this.rays.uniforms });

        const smooth = new Shader(translator, SMOOTH, ['brume_three_smooth'], this.rays.uniforms);
        this.#smooth.fragmentNode = writing(smooth, 'brume_three_smooth', 2);
        this.#blends = this.rays.blendings.map(({ parameters, uniforms }) => {
            const material = screenMaterial('brume blend', parameters);
            const side = new Shader(translator, BLEND, ['brume_three_side'], uniforms)
                .call<'mat4'>('brume_three_side', place);
            material.depthNode = columnOf(side, 1).x;
            material.fragmentNode = Fn(() => {
                columnOf(side, 1).y.equal(0).discard();
                return columnOf(side, 0);
            })();
            return material;
        });
        const own = {
            picture: { value: this.picture.texture }, depths: { value: depthTexture },
            dither: this.#dither,
        };
        const copied = new Shader(translator, COPY, ['brume_three_copy'], own)
            .call<'mat4'>('brume_three_copy', place);
        this.#copy.fragmentNode = columnOf(copied, 0);
        this.#copy.depthNode = columnOf(copied, 1).x;
    }

    /**
     * Each target with its materials, in the order of drawing. They take the lit fog's GLSL for the
     * rays, and for surfaces' glow if the view has any.
     */
    steps(rays: string, glow: string | undefined): [RenderTarget, NodeMaterial[]][] {
        return [
            ...glow ? this.#glow.map((step) => step.after(this.#translator, glow)) : [],
            this.#trace.after(this.#translator, rays),
            [this.rays.smoothed, [this.#smooth]], [this.picture, this.#blends],
        ];
    }

    /** The material that copies the picture into this part of a viewport. */
    copyInto(area: Vector4, isForScreen: boolean): NodeMaterial {
        this.#dither.value = isForScreen ? 0.98 / 255 : 0;
        this.#area.copy(area);
        return this.#copy;
    }

    dispose(): void {
        for (const { material } of [...this.#glow, this.#trace]) material.dispose();
        for (const each of [this.picture, this.rays, this.#smooth, this.#copy, ...this.#blends])
            each.dispose();
    }
}

// The images of the fog before opaque things, and how they are blended onto the picture.
import { CustomBlending, FloatType, GreaterEqualDepth, HalfFloatType, type IUniform, LessDepth,
    type MaterialParameters, NearestFilter, OneFactor, RedFormat, type RenderTarget,
    type RenderTargetOptions, SrcColorFactor, type Texture, Vector2, ZeroFactor } from 'three';

export type TargetKind<Target> =
    new (width: number, height: number, options: RenderTargetOptions) => Target;

export interface Blending {
    parameters: MaterialParameters;
    uniforms: Record<string, IUniform>;
}

/** Its uniforms are those of glsl/opaque.ts. */
export class Rays<Target extends RenderTarget> {
    readonly traced: Target;
    readonly smoothed: Target;
    readonly uniforms: Record<string, IUniform>;
    /** One draw multiplies and another adds, since few devices blend with two sources. */
    readonly blendings: Blending[];
    readonly #own = { pixels_per_texel: { value: new Vector2() }, has_shafts: { value: 0 } };

    constructor(Kind: TargetKind<Target>, depthBuffer: Texture | null,
        shared: Record<string, IUniform>) {
        // Colours in half floats, and last a depth.
        function createTarget(colors: number): Target {
            const target =
                new Kind(1, 1, { count: colors + 1, type: HalfFloatType, depthBuffer: false });
            Object.assign(target.textures[colors] as Texture, {
                type: FloatType, format: RedFormat,
                minFilter: NearestFilter, magFilter: NearestFilter,
            });
            return target;
        }
        this.traced = createTarget(3);
        this.smoothed = createTarget(1);
        const [transmittances, lights, sunlights, depths] = this.traced.textures;
        const [inscatters, splits] = this.smoothed.textures;
        const textures = Object.entries({ lights, sunlights, depths, splits })
            .map(([name, value]) => [name, { value }] as const);
        this.uniforms = {
            ...shared, ...this.#own, ...Object.fromEntries(textures),
            depth_buffer: { value: depthBuffer },
        };
        this.blendings = [true, false].flatMap((multiplies) => [false, true].map((isFar) => ({
            uniforms: {
                ...this.uniforms,
                values: { value: multiplies ? transmittances : inscatters },
                is_far_side: { value: Number(isFar) },
            },
            parameters: {
                depthTest: true,
                depthFunc: isFar ? LessDepth : GreaterEqualDepth,
                blending: CustomBlending,
                blendSrc: multiplies ? ZeroFactor : OneFactor,
                blendDst: multiplies ? SrcColorFactor : OneFactor,
            },
        })));
    }

    update(hasShafts: boolean, size: Vector2, resolution: number): void {
        const width = Math.ceil(size.x * resolution), height = Math.ceil(size.y * resolution);
        this.traced.setSize(width, height);
        this.smoothed.setSize(width, height);
        this.#own.pixels_per_texel.value.set(size.x / width, size.y / height);
        this.#own.has_shafts.value = Number(hasShafts);
    }

    dispose(): void {
        this.traced.dispose();
        this.smoothed.dispose();
    }
}

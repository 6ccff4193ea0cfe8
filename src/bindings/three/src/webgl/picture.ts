// One view's light, kept linear until the fog is in it.
import { AlwaysDepth, DepthFormat, DepthStencilFormat, DepthTexture, FloatType, HalfFloatType,
    LinearMipmapLinearFilter, type ShaderMaterial, type Texture, UnsignedInt248Type,
    UnsignedIntType, Vector4, type WebGLRenderer, WebGLRenderTarget } from 'three';
import { is } from '../errors.js';
import type { Screen } from '../screen.js';
import { screenMaterial } from './screen_material.js';

// three.js tone-maps and encodes only for a screen, and only that needs the dither.
const COPY_COLOR = /* glsl */ `
uniform highp sampler2D picture;
uniform float dither;
varying vec2 place;

void main() {
    gl_FragColor = max(texture2D(picture, place), 0.0);
    #include <tonemapping_fragment>
    #include <colorspace_fragment>
    float noise = fract(dot(gl_FragCoord.xy, vec2(0.7548776662, 0.5698402910))) - 0.5;
    gl_FragColor.rgb += dither * noise;
}
`;

const COPY_DEPTH = /* glsl */ `
uniform highp sampler2D depths;
varying vec2 place;

void main() {
    gl_FragDepth = texture2D(depths, place).r;
    gl_FragColor = vec4(0.0);
}
`;

const WHOLE = new Vector4(0, 0, 1, 1);

export class Picture {
    readonly target: WebGLRenderTarget;
    readonly #behind = new WebGLRenderTarget(1, 1, {
        type: HalfFloatType, depthBuffer: false, generateMipmaps: true,
        minFilter: LinearMipmapLinearFilter,
    });
    readonly #area = new Vector4();
    readonly #copies: [color: ShaderMaterial, depth: ShaderMaterial];

    constructor(renderer: WebGLRenderer, samples: number) {
        const stencilBuffer = renderer.getContextAttributes()?.stencil ?? false;
        const plainType = renderer.capabilities.reversedDepthBuffer ? FloatType : UnsignedIntType;
        const depthTexture = new DepthTexture(1, 1, stencilBuffer ? UnsignedInt248Type : plainType);
        depthTexture.format = stencilBuffer ? DepthStencilFormat : DepthFormat;
        this.target = new WebGLRenderTarget(1, 1, {
            type: HalfFloatType, depthTexture, samples, stencilBuffer, resolveStencilBuffer: false,
        });

        const uniforms = {
            picture: { value: this.target.texture }, depths: { value: depthTexture },
            dither: { value: 0 }, area: { value: this.#area },
        };
        this.#copies = [
            screenMaterial({ name: 'brume colour', fragmentShader: COPY_COLOR, uniforms }),
            screenMaterial({
                name: 'brume depth', fragmentShader: COPY_DEPTH, uniforms,
                colorWrite: false, depthTest: true, depthWrite: true, depthFunc: AlwaysDepth,
            }),
        ];
        // Only now is the target known, since a renderer with effects puts in one of its own.
        this.#copies[0].onBeforeRender = () => {
            const target = renderer.getRenderTarget();
            uniforms.dither.value = !target || is(target, 'isXRRenderTarget') ? 0.98 / 255 : 0;
        };
    }

    /** The materials that copy it into this part of a viewport. */
    copiesInto(area: Vector4): ShaderMaterial[] {
        this.#area.copy(area);
        return this.#copies;
    }

    /** The picture so far, with mipmaps, for glass to refract. */
    snapshot(renderer: WebGLRenderer, screen: Screen): Texture {
        // With nothing to draw, this only resolves the samples.
        if (this.target.samples > 0) screen.draw(renderer);
        this.#behind.setSize(this.target.width, this.target.height);
        renderer.setRenderTarget(this.#behind);
        screen.draw(renderer, ...this.copiesInto(WHOLE).slice(0, 1));
        renderer.setRenderTarget(this.target);
        return this.#behind.texture;
    }

    dispose(): void {
        for (const each of [this.target, this.#behind, ...this.#copies]) each.dispose();
    }
}

// Where surfaces' glow lies in a view, and what it is measured against: the uniforms of
// BrumeHaloData, in shaders/brume/internal/layout.h.
import { DataTexture, FloatType, Matrix3, RGBAFormat, type Texture, type Vector2, Vector3, Vector4 }
    from 'three';
import { GLOW_COLUMNS, GLOW_ROWS, SKY_ROWS } from './built/glow.js';
import type { KnownLight } from './library.js';
import type { View } from './view.js';

const toCamera = new Matrix3(), row = new Vector3();

export class Halos {
    readonly uniforms = {
        brume_three_to_u: { value: new Vector4() },
        brume_three_to_v: { value: new Vector4() },
        brume_three_to_w: { value: new Vector4() },
        brume_three_last: { value: new Vector4() },
        brume_three_cells: { value: new Vector3() },
        // Its light, and its height.
        brume_three_ground: { value: new Vector4() },
        // `known` and `peak_width`.
        brume_three_known: { value: new Vector4() },
        brume_three_known_sky: {
            value: new DataTexture(new Float32Array(8 * SKY_ROWS ** 2), 2 * SKY_ROWS, SKY_ROWS,
                RGBAFormat, FloatType),
        },
        brume_three_halos: { value: null as Texture | null },
    };
    /** Whether the frame has any. */
    isOn = false;
    #skyVersion: number | undefined;

    /** Whether the present view has any. */
    get areSeen(): boolean {
        return this.isOn && this.uniforms.brume_three_last.value.z > 0;
    }

    upload(light: KnownLight | undefined, skyShade: number): void {
        this.isOn = light !== undefined;
        if (!light) return;
        const { brume_three_known_sky: { value: sky }, ...uniforms } = this.uniforms;
        uniforms.brume_three_ground.value.fromArray(light.ground);
        // The sky's shade has taken the rest of that light out of the fog.
        uniforms.brume_three_known.value
            .set(light.share * Math.max(1 - skyShade, 1e-6), light.peakWidth, 0, 0);
        if (light.skyVersion === this.#skyVersion) return;
        sky.image.data?.set(light.sky);
        sky.needsUpdate = true;
        this.#skyVersion = light.skyVersion;
    }

    aim({ uniforms: view }: View, size: Vector2): void {
        const { uniforms } = this, lens = view.brume_three_lens.value;
        const stride = Math.ceil(Math.max(size.x / GLOW_COLUMNS, size.y / GLOW_ROWS));
        const { x, y } = uniforms.brume_three_cells.value
            .set(size.x / stride, size.y / stride, stride).ceil();
        // A mirror's view has none, since the image holds those of the view that it is drawn in.
        uniforms.brume_three_last.value.set((x - 0.25) / GLOW_COLUMNS, (y - 0.25) / GLOW_ROWS,
            1 - view.brume_three_is_mirrored.value, 0);

        toCamera.copy(view.brume_three_to_fog.value).invert().transpose();
        const along = (axis: number, to: Vector4) => {
            row.setFromMatrix3Column(toCamera, axis);
            return to.set(row.x, row.y, row.z, -row.dot(view.brume_three_camera.value));
        };
        const toW = along(2, uniforms.brume_three_to_w.value).negate();
        if (view.brume_three_is_ortho.value) toW.set(0, 0, 0, 1);
        along(0, uniforms.brume_three_to_u.value).addScaledVector(toW, -lens.z)
            .divideScalar(lens.x * stride * GLOW_COLUMNS);
        along(1, uniforms.brume_three_to_v.value).addScaledVector(toW, -lens.w)
            .divideScalar(lens.y * stride * GLOW_ROWS);
    }

    dispose(): void {
        this.uniforms.brume_three_known_sky.value.dispose();
    }
}

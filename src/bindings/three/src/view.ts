// A camera, as the uniforms that take a pixel and its depth to a ray. A ray's positions are those
// of the fog's space, less the frame's eye.
import { type Camera, Matrix3, Matrix4, type OrthographicCamera, type PerspectiveCamera,
    type Vector2, Vector3, Vector4, WebGPUCoordinateSystem } from 'three';
import { is } from './errors.js';
import type { Space } from './space.js';

export type ViewCamera = PerspectiveCamera | OrthographicCamera;

/** How a renderer keeps depth. */
export interface DepthKind {
    isReversed: boolean;
    isLogarithmic: boolean;
}

export function isWebGpu(camera: Camera): boolean {
    return camera.coordinateSystem === WebGPUCoordinateSystem;
}

/** Clip space's z, over its w, is the depth times the first plus the second. */
export function clipOfDepth(camera: Camera): [number, number] {
    return camera.reversedDepth || isWebGpu(camera) ? [1, 0] : [2, -1];
}

/** A logarithmic depth d stands for the distance 2^(d range) times `unit`, less `shift`. */
export function logarithmOf(camera: ViewCamera): { range: number; unit: number; shift: number } {
    const [unit, shift] = isWebGpu(camera) ? [Math.max(camera.near, 1e-6), 0] : [1, 1];
    return { range: Math.log2((camera.far + shift) / unit), unit, shift };
}

const toFog = new Matrix4();

export class View {
    readonly uniforms = {
        brume_three_to_fog: { value: new Matrix3() },
        brume_three_camera: { value: new Vector3() },
        // A pixel's place across the view is its own times xy, plus zw.
        brume_three_lens: { value: new Vector4() },
        // The factors of a depth, of 1, and of that place. The last two tilt a mirror's near plane.
        brume_three_depth: { value: new Vector4() },
        brume_three_logarithm: { value: new Vector3() },
        brume_three_far_depth: { value: 1 },
        // How far ahead the rays start, unless the view is mirrored.
        brume_three_start: { value: 0 },
        brume_three_is_ortho: { value: 0 },
        brume_three_is_mirrored: { value: 0 },
    };

    /** `isInner`: it is drawn in the middle of another view, as a mirror's is. */
    update(camera: ViewCamera, size: Vector2, isInner: boolean, depth: DepthKind, space: Space,
        eye: Vector3): void {
        const { uniforms } = this, p = camera.projectionMatrix.elements;
        const isOrtho = is(camera, 'isOrthographicCamera');
        toFog.copy(camera.matrixWorldInverse).invert().premultiply(space.fromWorld);
        uniforms.brume_three_to_fog.value.setFromMatrix4(toFog);
        uniforms.brume_three_camera.value.setFromMatrixPosition(toFog).sub(eye);
        uniforms.brume_three_is_ortho.value = Number(isOrtho);
        // An orthographic camera may see what is behind it, so its rays start back there.
        uniforms.brume_three_start.value = isOrtho ? Math.min(camera.near, 0) : 0;
        // A mirror puts its camera's near plane on itself, and the fog begins there.
        uniforms.brume_three_is_mirrored.value = Number(isInner || p[2] !== 0 || p[6] !== 0);

        // WebGPU counts rows from the top.
        const [x, y] = isOrtho ? [-p[12], -p[13]] : [p[8], p[9]], up = isWebGpu(camera) ? -1 : 1;
        uniforms.brume_three_lens.value.set(
            2 / (size.x * p[0]), 2 * up / (size.y * p[5]), (x - 1) / p[0], (y - up) / p[5]);

        const [scale, offset] = clipOfDepth(camera), line = uniforms.brume_three_depth.value;
        if (isOrtho) line.set(-scale, p[14] - offset, p[2], p[6]).divideScalar(p[10]);
        else line.set(scale, p[10] + offset, -p[2], -p[6]).divideScalar(p[14]);
        uniforms.brume_three_far_depth.value = depth.isReversed ? 0 : 1;
        const { range, unit, shift } = logarithmOf(camera);
        uniforms.brume_three_logarithm.value
            .set(depth.isLogarithmic && !isOrtho ? range : 0, unit, shift);
    }
}

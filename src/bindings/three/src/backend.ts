// What the fog asks of the part that knows one kind of renderer.
import type { Scene, Vector2, Vector4, WebGLRenderer } from 'three';
import type { WebGPURenderer } from 'three/webgpu';
import type { Choices, Inputs } from './inputs.js';
import type { DepthKind, ViewCamera } from './view.js';

export type Renderer = WebGLRenderer | WebGPURenderer;

/** The targets that one view is drawn in. */
export interface Images {
    dispose(): void;
}

/** One camera's share of a frame. */
export interface Shot<Own extends Images = Images> {
    scene: Scene;
    camera: ViewCamera;
    images: Own;
    size: Vector2;
    /** Its left, bottom, width and height, as shares of the output's viewport. */
    area: Vector4;
    /** Points the view's uniforms at this camera. */
    aim(): void;
}

export interface Backend<Own extends Images = Images> {
    readonly depth: DepthKind;
    readonly defaultSamples: number;
    /** That of the renderer's current target, in its pixels. */
    viewport(): Vector4;
    /** Where one of an ArrayCamera's cameras draws, as a shot's area. */
    areaOf(viewport: Vector4): Vector4;
    /** With the fog's present number of samples. */
    createImages(): Own;
    /** After the inputs' update, and before the views that share them. */
    prepare(scene: Scene): void;
    /** Draws the fogged scene into the shot's images, and leaves the renderer as it was. */
    draw(shot: Shot<Own>): void;
    /** Copies the colour and the depth into the current target. */
    present(shots: Shot<Own>[]): void;
    compile(shot: Shot<Own>): Promise<unknown>;
    dispose(): void;
}

export type CreateBackend = (inputs: Inputs, choices: Choices) => Backend;

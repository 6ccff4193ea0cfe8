// A call in the middle of three.js's render: after its shadow maps and opaque objects, and before
// the transparent ones. It hangs on an empty mesh that sorts last among the opaque.
import { BufferGeometry, type Camera, Group, Mesh, MeshBasicMaterial, type Scene,
    type WebGLRenderer } from 'three';
import { staysClear } from '../blending.js';
import { renderPlainly } from '../detour.js';
import { adding, replacing } from '../replacing.js';

type Draw = Parameters<WebGLRenderer['renderBufferDirect']>;

export class Interlude {
    readonly #mesh = new Mesh(new BufferGeometry(),
        new MeshBasicMaterial({ allowOverride: false }));
    readonly #group = new Group().add(this.#mesh);

    constructor() {
        this.#mesh.frustumCulled = false;
        for (const object of [this.#mesh, this.#group]) {
            object.renderOrder = Infinity;
            object.layers.enableAll();
        }
    }

    /** `call` gets the function that draws the materials which stay clear of the fog. */
    render(renderer: WebGLRenderer, scene: Scene, camera: Camera,
        call: (drawClear: () => void) => void): void {
        const target = renderer.getRenderTarget(), draw = renderer.renderBufferDirect;
        // Shadows, mirrors and glass draw the scene too, into targets of their own.
        const isOurs = () => renderer.getRenderTarget() === target;
        let waiting: Draw[] | undefined = [];

        function renderBufferDirect(...given: Draw): void {
            if (waiting && isOurs() && staysClear(given[3])) waiting.push(given);
            else draw.apply(renderer, given);
        }
        function drawClear(draws: Draw[]): void {
            for (const given of draws) {
                // A mirror may have put its own camera's there.
                const { modelViewMatrix, normalMatrix, matrixWorld } = given[4];
                normalMatrix.getNormalMatrix(
                    modelViewMatrix.multiplyMatrices(camera.matrixWorldInverse, matrixWorld));
                draw.apply(renderer, given);
            }
        }
        this.#mesh.onBeforeRender = () => {
            if (!isOurs()) return;
            const draws = waiting ?? [];
            waiting = undefined;
            call(() => drawClear(draws));
        };
        adding(scene, this.#group, () => replacing(renderer, { renderBufferDirect },
            () => renderPlainly(renderer, scene, camera)));
    }

    compile(renderer: WebGLRenderer, scene: Scene, camera: Camera): Promise<unknown> {
        return renderer.compileAsync(this.#mesh, camera, scene);
    }

    dispose(): void {
        this.#mesh.geometry.dispose();
        this.#mesh.material.dispose();
    }
}

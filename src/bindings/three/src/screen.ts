// Drawing shaders over the viewport. Their vertex shader gets a unit square.
import { BufferGeometry, Float32BufferAttribute, type Material, Mesh, OrthographicCamera }
    from 'three';
import type { Renderer } from './backend.js';
import { replacing } from './replacing.js';

export class Screen {
    readonly #camera = new OrthographicCamera();
    readonly #mesh = new Mesh<BufferGeometry, Material[]>(new BufferGeometry(), []);

    constructor() {
        const corners = new Float32BufferAttribute([0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0], 3);
        this.#mesh.geometry.setAttribute('position', corners).setIndex([0, 1, 2, 2, 1, 3]);
        this.#mesh.frustumCulled = false;
    }

    /** Draws each in turn into the current target, and then resolves its samples. */
    draw(renderer: Renderer, ...materials: Material[]): void {
        this.#take(materials);
        replacing(renderer, { sortObjects: false },
            () => renderer.render(this.#mesh, this.#camera));
    }

    /** For the current target. */
    compile(renderer: Renderer, materials: Material[]): Promise<unknown> {
        this.#take(materials);
        return renderer.compileAsync(this.#mesh, this.#camera);
    }

    dispose(): void {
        this.#mesh.geometry.dispose();
    }

    #take(materials: Material[]): void {
        this.#mesh.material = materials;
        this.#mesh.geometry.groups =
            materials.map((_, materialIndex) => ({ start: 0, count: 6, materialIndex }));
    }
}

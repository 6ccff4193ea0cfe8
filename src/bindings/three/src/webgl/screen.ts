// Drawing a shader over the viewport, or an area of it.
import { BufferGeometry, Float32BufferAttribute, Mesh, NoBlending, OrthographicCamera,
    ShaderMaterial, type ShaderMaterialParameters, Vector4, type WebGLRenderer } from 'three';
import { replacing } from '../replacing.js';

const VERTEX = /* glsl */ `
uniform vec4 area;
varying vec2 place;

void main() {
    place = position.xy;
    gl_Position = vec4(2.0 * (area.xy + place * area.zw) - 1.0, 0.5, 1.0);
}
`;

export function screenMaterial(parameters: ShaderMaterialParameters): ShaderMaterial {
    return new ShaderMaterial({
        vertexShader: VERTEX, precision: 'highp', depthTest: false, depthWrite: false,
        blending: NoBlending, ...parameters,
        uniforms: { area: { value: new Vector4(0, 0, 1, 1) }, ...parameters.uniforms },
    });
}

export class Screen {
    readonly #camera = new OrthographicCamera();
    readonly #mesh = new Mesh<BufferGeometry, ShaderMaterial[]>(new BufferGeometry(), []);

    constructor() {
        const corners = new Float32BufferAttribute([0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0], 3);
        this.#mesh.geometry.setAttribute('position', corners).setIndex([0, 1, 2, 2, 1, 3]);
        this.#mesh.frustumCulled = false;
    }

    /** Draws each in turn into the current target, and then resolves its samples. */
    draw(renderer: WebGLRenderer, ...materials: ShaderMaterial[]): void {
        this.#mesh.material = materials;
        this.#mesh.geometry.groups =
            materials.map((_, materialIndex) => ({ start: 0, count: 6, materialIndex }));
        replacing(renderer, { sortObjects: false },
            () => renderer.render(this.#mesh, this.#camera));
    }

    /** For the current target. */
    compile(renderer: WebGLRenderer, materials: ShaderMaterial[]): Promise<unknown> {
        this.#mesh.material = materials;
        return renderer.compileAsync(this.#mesh, this.#camera);
    }

    dispose(): void {
        this.#mesh.geometry.dispose();
    }
}

// Describes a scene's solid things to wasm/given_scene.c.
import { type BufferGeometry, type InstancedMesh, type Light, type Material, Matrix4, type Mesh,
    type Object3D, Vector3 } from 'three';
import { is } from './errors.js';
import { offsetOf, type Sun } from './sun.js';
import { copyDoubles, copyIn, type Exports, failureOf } from './wasm.js';

export interface SceneReader extends Exports {
    begin(shapes: number, instances: number, lights: number): number;
    addShape(positions: number, vertexCount: number, indices: number, indexCount: number): void;
    addInstance(transform: number): void;
    addLight(isDirectional: boolean, directionAndIntensity: number): void;
}

interface Shape {
    positions: Float32Array;
    indices: Uint32Array;
    /** To the world, for each place where it stands. */
    matrices: Matrix4[];
}

function shapeOf(geometry: BufferGeometry): Shape {
    const position = geometry.getAttribute('position'), { index } = geometry;
    // By the accessors, since an attribute may be interleaved or quantised.
    const positions = new Float32Array(3 * position.count)
        .map((_, i) => position.getComponent(Math.floor(i / 3), i % 3) || 0);
    const indices = new Uint32Array(3 * Math.floor((index ?? position).count / 3))
        .map((_, i) => Math.min(index ? index.getX(i) : i, position.count - 1));
    return { positions, indices, matrices: [] };
}

// What writes no depth is a sky, or too thin to count.
const isSolid = (material: Material | undefined) => material?.visible && material.depthWrite;

// Skinned and morphed meshes are as they rest.
function shapesOf(scene: Object3D): Shape[] {
    const shapes = new Map<BufferGeometry, Shape>();
    scene.updateWorldMatrix(true, true);
    scene.traverseVisible((object) => {
        if (!is(object, 'isMesh') || is(object, 'isBatchedMesh')) return;
        const mesh = object as Mesh, { geometry, matrixWorld } = mesh;
        if (![mesh.material].flat().some(isSolid) || !geometry.hasAttribute('position')) return;
        const shape = shapes.get(geometry) ?? shapeOf(geometry);
        shapes.set(geometry, shape);
        if (!is(mesh, 'isInstancedMesh')) {
            shape.matrices.push(matrixWorld);
            return;
        }
        const { count, instanceMatrix } = mesh as InstancedMesh;
        for (let i = 0; i < count; i++) {
            const own = new Matrix4().fromArray(instanceMatrix.array, 16 * i);
            shape.matrices.push(own.premultiply(matrixWorld));
        }
    });
    return [...shapes.values()].filter(({ indices }) => indices.length > 0);
}

/** `fromWorld` takes the meshes to the space that is wanted. */
export function giveScene(reader: SceneReader, scene: Object3D, fromWorld: Matrix4,
    lights: Light[] = []): void {
    const shapes = shapesOf(scene), placed = new Matrix4();
    const instances = shapes.reduce((sum, { matrices }) => sum + matrices.length, 0);
    if (!reader.begin(shapes.length, instances, lights.length)) throw failureOf(reader);
    for (const { positions, indices, matrices } of shapes) {
        reader.addShape(copyIn(reader, positions), positions.length / 3, copyIn(reader, indices),
            indices.length);
        for (const matrix of matrices) {
            const { elements } = placed.multiplyMatrices(fromWorld, matrix);
            reader.addInstance(copyDoubles(reader, elements.filter((_, i) => i % 4 < 3)));
        }
    }
    for (const light of lights) {
        const way = offsetOf(light as Sun).normalize().negate();
        const intensity = new Vector3().setFromColor(light.color).multiplyScalar(light.intensity);
        reader.addLight(!('distance' in light), copyDoubles(reader, [...way, ...intensity]));
    }
}

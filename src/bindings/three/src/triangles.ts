// A scene's solid things, as plain arrays.
import { type BufferGeometry, type InstancedMesh, type Material, Matrix4, type Mesh, type Object3D }
    from 'three';
import { is } from './errors.js';

export interface Shape {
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

/** Skinned and morphed meshes are as they rest. */
export function shapesOf(scene: Object3D): Shape[] {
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

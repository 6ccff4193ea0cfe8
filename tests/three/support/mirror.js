// A slanting mirror on the camera's axis, which shows a painted wall that is higher in the fog.
import { probe } from './brume.js';
import { forward, KEYS, PAINT, point, through } from './unlit.js';

const way = [0.8, 0.36, 0.48], wall = point.map((value, i) => value + 10 * way[i]);
const facing = point.map((value, i) => value + way[i] - forward[i]);

export const MIRROR = { point, facing, wall, PAINT };
/** The light that reaches the mirror. */
export const mirrored = PAINT.map(through(await probe(KEYS, point, wall)));

/**
 * It runs in the page.
 * @param {{THREE: Pick<typeof import('three'), 'Mesh' | 'PlaneGeometry' | 'MeshBasicMaterial'>,
 *     scene: import('three').Scene}} stage
 * @param {typeof MIRROR & {mirror: import('three').Object3D, transparent: boolean}} given
 */
export function layOutMirror({ THREE, scene }, given) {
    const material = new THREE.MeshBasicMaterial({ transparent: given.transparent });
    const wall = new THREE.Mesh(new THREE.PlaneGeometry(4, 4), material), { mirror } = given;
    material.color.fromArray(given.PAINT);
    wall.position.fromArray(given.wall);
    mirror.position.fromArray(given.point);
    wall.lookAt(mirror.position);
    mirror.lookAt(mirror.position.clone().fromArray(given.facing));
    scene.add(wall, mirror);
}

// Spruces and larches: a few thousand simple ones, and fine ones near the eye.
import { BufferGeometry, Color, Float32BufferAttribute, Group, InstancedMesh, Object3D, Vector3 }
    from 'three';
import { CRAG, groundAt, woodAt } from './land.js';
import { createRandom, noise } from './noise.js';

/**
 * A tree of height 1.
 * @param {number} boughs
 * @param {number} twigs on each side of a bough; with 0 a bough is one broad triangle
 */
function createConifer(boughs, twigs) {
    const random = createRandom(boughs);
    /** @type {number[]} */
    const positions = [], colors = /** @type {number[]} */ ([]);
    /** @type {(a: Vector3, b: Vector3, tip: Vector3, shade: number) => void} */
    const add = (a, b, tip, shade) => {
        positions.push(...a, ...b, ...tip);
        for (const each of [0.6 * shade, 0.6 * shade, 1.3 * shade]) colors.push(each, each, each);
    };
    /** @type {(angle: number, radius: number, y: number) => Vector3} */
    const at = (angle, radius, y) => new Vector3().setFromCylindricalCoords(radius, angle, y);

    for (let side = 0; side < 3; side++) {
        const from = 2.0944 * side, radius = twigs ? 0.014 : 0.1, foot = twigs ? -0.05 : 0.06;
        add(at(from, radius, foot), at(from + 2.0944, radius, foot), at(0, 0, 1), 0.4);
    }
    for (let i = 0; i < boughs; i++) {
        const rise = (i / boughs) ** 0.9, y = 0.16 + 0.83 * rise, angle = 2.39996 * i;
        const length = (0.2 * (1 - rise) + 0.012) * random(0.7, 1.15);
        if (!twigs) {
            const width = 8 / Math.sqrt(boughs) * 0.45;
            add(at(angle - width, 0.75 * length, y - 0.8 * length), at(0, 0, y + 0.35 * length),
                at(angle, 1.1 * length, y - 0.7 * length), random(0.8, 1.1));
            add(at(0, 0, y + 0.35 * length), at(angle + width, 0.75 * length, y - 0.8 * length),
                at(angle, 1.1 * length, y - 0.7 * length), random(0.8, 1.1));
            continue;
        }
        // It droops, and turns up at its end.
        const droop = 0.95 - 1.2 * rise * rise;
        const spine = (/** @type {number} */ t) =>
            at(angle, t * length, y - length * t * (droop - 0.42 * t * t));
        for (let k = 0; k < twigs; k++) {
            const t = (k + 1) / (twigs + 1), reach = length * (0.48 - 0.35 * t) / twigs ** 0.22;
            for (const side of [-1, 0, 1]) {
                const tip = spine(t + 0.14).add(at(angle + 1.2 * side, reach * random(0.6, 1.2),
                    -reach * random(0.2, 0.7) * (side ? 1 : 1.6)));
                add(spine(t - 0.7 / twigs), spine(t + 1 / twigs), tip, random(0.5, 0.8) + 0.5 * t);
            }
        }
    }
    const geometry = new BufferGeometry();
    geometry.setAttribute('position', new Float32BufferAttribute(positions, 3));
    geometry.setAttribute('color', new Float32BufferAttribute(colors, 3));
    geometry.computeVertexNormals();
    return geometry;
}

const SPRUCE = new Color(0.035, 0.075, 0.035), FIR = new Color(0.075, 0.11, 0.035);
const LARCH = new Color(0.3, 0.17, 0.03);

/** @typedef {[x: number, z: number, height: number]} Spot */

/**
 * @param {BufferGeometry} geometry
 * @param {import('three').Material} material
 * @param {Spot[]} spots
 */
function plant(geometry, material, spots) {
    const random = createRandom(spots.length), tree = new Object3D(), color = new Color();
    const trees = new InstancedMesh(geometry, material, spots.length);
    spots.forEach(([x, z, height], i) => {
        const width = height * random(0.85, 1.15);
        tree.position.set(x, groundAt(x, z) - 0.04 * height, z);
        tree.rotation.set(random(-0.03, 0.03), random(0, 7), random(-0.03, 0.03));
        tree.scale.set(width, height, width);
        tree.updateMatrix();
        trees.setMatrixAt(i, tree.matrix);
        const isLarch = noise(x / 70, z / 70) + random(-0.6, 0.6) > 0.62;
        trees.setColorAt(i, color.lerpColors(FIR, isLarch ? LARCH : SPRUCE, random(0.3, 1)));
    });
    trees.castShadow = trees.receiveShadow = true;
    return trees;
}

/** @type {Spot[]} */
const FRAMING =
    [[-80, 338, 76], [-70, 326, 52], [-93, 312, 60], [-58, 312, 38], [-42, 312, 30]];

/**
 * @param {import('./valley.js').Materials} materials
 * @param {Vector3} eye where the view starts, which they leave clear
 */
export function createTrees(materials, eye) {
    const random = createRandom(5);
    /** @type {[Spot[], Spot[], Spot[]]} */
    const [near, middle, far] = [[...FRAMING], [], []];
    for (let i = 0; i < 42000; i++) {
        const radius = 2300 * random() ** 0.85, angle = random(0, 2 * Math.PI);
        const x = radius * Math.cos(angle), z = radius * Math.sin(angle) - 250, y = groundAt(x, z);
        const away = Math.hypot(x - eye.x, z - eye.z);
        const isTaken = away < 135 || (Math.abs(z) < 16 && Math.abs(x) < 700) ||
            Math.hypot(x - CRAG.x, z - CRAG.z) < 46;
        if (isTaken || y < 14 || random() > woodAt(x, y, z) + 0.03) continue;
        const height = random(14, 27) * (1 + radius / 4000);
        (away < 300 ? near : away < 750 ? middle : far).push([x, z, height]);
    }
    const tops = [...near, ...middle, ...far]
        .map(([x, z, height]) => new Vector3(x, groundAt(x, z) + height, z));
    const needles = materials.needles();
    const trees = new Group().add(
        plant(createConifer(230, 18), needles, near.splice(0, FRAMING.length)),
        plant(createConifer(75, 3), needles, near),
        plant(createConifer(36, 0), needles, middle),
        plant(createConifer(8, 0), needles, far));
    return { trees, tops };
}

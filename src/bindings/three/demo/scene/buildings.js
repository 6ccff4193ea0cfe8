// The viaduct, whose arches cut the sun into shafts, and a castle on the crag.
import { BoxGeometry, ConeGeometry, CylinderGeometry, ExtrudeGeometry, Group, Mesh,
    MeshBasicMaterial, MeshLambertMaterial, Shape } from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { CRAG, RAILS } from './land.js';

/** @typedef {import('three').BufferGeometry} Geometry */

/**
 * @param {Geometry[]} parts
 * @param {import('three').Material} material
 */
export function join(parts, material) {
    const mesh = new Mesh(
        mergeGeometries(parts.map((part) => part.index ? part.toNonIndexed() : part)), material);
    mesh.castShadow = mesh.receiveShadow = true;
    return mesh;
}

/**
 * A box that stands on y.
 * @type {(x: number, y: number, z: number, width: number, height: number, depth: number)
 *     => Geometry}
 */
export const block = (x, y, z, width, height, depth) =>
    new BoxGeometry(width, height, depth).translate(x, y + height / 2, z);

/** @param {import('./valley.js').Materials} materials */
export function createViaduct({ stone }) {
    const SPAN = 34, ARCHES = 20, PIER = 3.2, spring = RAILS - 5 - (SPAN / 2 - PIER);
    const start = -SPAN * ARCHES / 2, outline = new Shape().moveTo(start, -5);
    const trim = [block(0, RAILS - 1.6, 0, SPAN * ARCHES, 0.9, 10.6)];
    for (let i = 0; i < ARCHES; i++) {
        const x = start + i * SPAN;
        outline.lineTo(x + 1.7 * PIER, -5)
            .absarc(x + SPAN / 2, spring, SPAN / 2 - PIER, Math.PI, 0, true)
            .lineTo(x + SPAN - 1.7 * PIER, -5);
        trim.push(block(x, spring - 1.2, 0, 2 * PIER + 1.6, 1.2, 11.4),
            block(x, spring - 26, 0, 2 * PIER + 3.2, 1, 11.4),
            block(x, -5, 0, 2.6, RAILS + 6.4, 10.8));
    }
    outline.lineTo(-start, -5).lineTo(-start, RAILS).lineTo(start, RAILS);
    const arches = new ExtrudeGeometry(outline, { depth: 9, bevelEnabled: false });
    return new Group().add(
        join([arches.translate(0, 0, -4.5)], stone(0x8f8272)),
        join(trim, stone(0xb0a28c)));
}

/** @param {import('./valley.js').Materials} materials */
export function createCastle({ stone }) {
    /** @type {[Geometry[], Geometry[], Geometry[]]} */
    const [walls, roofs, windows] = [[], [], []];

    /** @type {(x: number, z: number, radius: number, height: number) => void} */
    function tower(x, z, radius, height) {
        const round = (/** @type {number} */ r, /** @type {number} */ from, to = height) =>
            new CylinderGeometry(r, r, to - from, 16).translate(x, (from + to) / 2, z);
        walls.push(round(radius, -25), round(1.2 * radius, height - 3.5));
        roofs.push(new ConeGeometry(1.4 * radius, 4 * radius, 16)
            .translate(x, height + 2 * radius, z));
        for (let y = height - 8; y > 6; y -= 11)
            windows.push(block(x, y, z, 0.8, 1.9, 2.02 * radius));
    }

    /** @type {(x: number, z: number, width: number, height: number, depth: number) => void} */
    function hall(x, z, width, height, depth) {
        walls.push(block(x, -20, z, width, height + 20, depth));
        const eave = depth / 2 + 0.8;
        const gable = new Shape().moveTo(-eave, 0).lineTo(eave, 0).lineTo(0, 0.85 * depth);
        roofs.push(new ExtrudeGeometry(gable, { depth: width + 1, bevelEnabled: false })
            .rotateY(Math.PI / 2).translate(x - (width + 1) / 2, height, z));
        for (let y = height - 5, count = 0; y > 6; y -= 6) {
            for (let along = 4.5 - width / 2; along < width / 2 - 3; along += 4.2)
                if (count++ % 5 !== 2) windows.push(block(x + along, y, z, 1.1, 2.2, depth + 0.1));
        }
    }

    hall(2, 0, 34, 27, 14);
    hall(-19, 9, 20, 15, 10);
    hall(22, 10, 16, 13, 10);
    tower(-9, -8, 4.6, 54);
    tower(19, 6, 3.2, 36);
    tower(-15, 7, 2.4, 33);
    tower(-31, 14, 3.4, 20);
    tower(32, 17, 3, 16);
    walls.push(block(0, -20, 19, 62, 25, 2));
    for (let x = -27; x < 29; x += 3) walls.push(block(x, 5, 19, 1.6, 1.3, 2));

    const glow = new MeshBasicMaterial();
    glow.color.setRGB(2.2, 1.05, 0.3);
    const castle = new Group().add(join(walls, stone(0xd5c9b4)),
        join(roofs, new MeshLambertMaterial({ color: 0x4d5668 })), join(windows, glow));
    castle.position.set(CRAG.x, CRAG.y, CRAG.z);
    castle.rotation.y = 0.3;
    return castle;
}

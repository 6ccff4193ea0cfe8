// The ground: a valley along z, with wooded spurs, and mountains all round. Lengths are metres.
import { BufferAttribute, Color, MathUtils, Mesh, PlaneGeometry } from 'three';
import { billows, noise, ridges } from './noise.js';

const { smoothstep, lerp } = MathUtils;
const RADIUS = 6000, CELLS = 520;

export const CRAG = { x: 205, y: 112, z: -95 };
export const RAILS = 84;

/** @type {[x: number, z: number, width: number, depth: number, height: number][]} */
const HILLS = [
    [-150, 470, 210, 150, 118], // under the eye
    [-400, -10, 190, 150, 128], // at the viaduct's ends
    [420, -20, 200, 170, 130],
    [135, 215, 85, 60, 52], // islands in the mist
    [-110, -330, 110, 70, 66],
    [-620, -620, 380, 170, 175], // spurs, one behind another
    [560, -800, 420, 190, 170],
    [-520, -1350, 560, 220, 215],
    [700, -1600, 620, 260, 230],
];

/** @type {[x: number, z: number, radius: number, height: number][]} */
const PEAKS = [
    [1350, -3300, 1700, 1020], [2600, -2900, 1500, 700], [100, -4600, 1500, 720],
    [-1250, -3700, 1500, 560], [-2500, -3000, 1500, 620], [-3600, -600, 1900, 800],
    [3700, -400, 1900, 850], [-2500, 2700, 2000, 900], [300, 3900, 2000, 1000],
    [2800, 2500, 1900, 760],
];

/** @type {(x: number, z: number) => number} */
export function groundAt(x, z) {
    let hills = 0, peaks = 0;
    for (const [cx, cz, width, depth, height] of HILLS)
        hills += height * Math.exp(-(((x - cx) / width) ** 2 + ((z - cz) / depth) ** 2));
    for (const [cx, cz, radius, height] of PEAKS)
        peaks = Math.max(peaks, height * Math.max(1 - Math.hypot(x - cx, z - cz) / radius, 0));
    const sides = 170 * smoothstep(Math.abs(x), 350, 1500);
    const range = smoothstep(Math.hypot(x, z), 1300, 3400);
    let height = (hills + sides) * (1 + 0.3 * billows(x / 230, z / 230, 4)) +
        6 * noise(x / 90, z / 90) + 4;
    if (range > 0) {
        const crests = ridges(x / 1150 + 4.2, z / 1150 + 0.6, 6);
        height += range * 190 * crests + peaks * (0.42 + 0.48 * crests);
    }
    const fromCrag = Math.hypot(x - CRAG.x, z - CRAG.z);
    if (fromCrag < 150) {
        const edge = fromCrag + 16 * billows(x / 28, z / 28, 3);
        height = lerp(CRAG.y, height, 0.55 * smoothstep(edge, 30, 58) +
            0.45 * smoothstep(edge, 30, 130));
    }
    // The railway's cutting.
    const cutting = Math.abs(x) < 700 ? RAILS - 1 + 1.3 * Math.max(Math.abs(z) - 7, 0) : Infinity;
    return Math.min(height, cutting);
}

/**
 * From 0 in a meadow to 1 in a wood.
 * @type {(x: number, y: number, z: number) => number}
 */
export function woodAt(x, y, z) {
    const patches = billows(x / 210 + 2.5, z / 210, 3) + 0.25 * smoothstep(-z, 200, 700);
    return smoothstep(patches, -0.14, 0.02) * (1 - smoothstep(y, 300, 440));
}

const GRASS = new Color(0.1, 0.14, 0.04), HAY = new Color(0.22, 0.19, 0.07);
const WOOD = new Color(0.025, 0.05, 0.025), ROCK = new Color(0.17, 0.155, 0.15);

/** @param {import('./valley.js').Materials} materials */
export function createLand(materials) {
    const geometry = new PlaneGeometry(2, 2, CELLS, CELLS).rotateX(-Math.PI / 2);
    const position = geometry.getAttribute('position');
    // The cells are smallest in the middle.
    const spread = (/** @type {number} */ u) => RADIUS * u * (0.22 + 0.78 * u * u);
    for (let i = 0; i < position.count; i++) {
        const x = spread(position.getX(i)), z = spread(position.getZ(i));
        position.setXYZ(i, x, groundAt(x, z), z);
    }
    geometry.computeVertexNormals();

    const normal = geometry.getAttribute('normal'), color = new Color();
    const colors = new Float32Array(3 * position.count);
    for (let i = 0; i < position.count; i++) {
        const x = position.getX(i), y = position.getY(i), z = position.getZ(i);
        const level = normal.getY(i), mottle = billows(x / 45, z / 45, 3);
        color.lerpColors(GRASS, HAY, smoothstep(mottle, -0.2, 0.5)).lerp(WOOD, woodAt(x, y, z))
            .lerp(ROCK, Math.max(1 - smoothstep(level, 0.55, 0.72), smoothstep(y, 360, 500)))
            .multiplyScalar(1 + 0.35 * noise(x / 7, z / 7))
            .toArray(colors, 3 * i);
    }
    geometry.setAttribute('color', new BufferAttribute(colors, 3));

    const land = new Mesh(geometry, materials.land());
    land.castShadow = land.receiveShadow = true;
    return land;
}

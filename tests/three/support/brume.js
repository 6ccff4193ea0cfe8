// The program, whose answers are the expected ones.
import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import { EYE, FOV, HEIGHT, SKY, TARGET, WIDTH } from '../page/view.js';

const run = promisify(execFile);
const BRUME = process.env.BRUME ?? 'brume';

/** @typedef {Record<string, string | number | number[]>} Keys brume's settings, by their keys */

/** @type {Keys} */
const VIEW = {
    'camera.eye': EYE, 'camera.target': TARGET, 'camera.fov': FOV,
    'image.size': `${WIDTH}x${HEIGHT}`, 'image.samples': 1,
};

/** @param {Keys} keys */
const flags = (keys) => Object.entries({ ...VIEW, ...keys }).flatMap(([key, value]) =>
    key === 'preset' ? ['--preset', String(value)] : ['--set', `${key}=${value}`]);

/** @type {import('brume-three').LookName[]} but for those that follow the land */
export const LOOKS = ['default', 'valley-mist', 'haze', 'cloud-ceiling', 'sunrise',
    'fog-bow', 'night-street', 'underwater', 'sea-of-cloud', 'interior'];

/** A preset's lamps have no shadow maps in three.js, and `split` repaints all that would glow. */
export const CARRIED = { 'lamps.shadows': 'off', 'scattering.glow': 'off' };

/**
 * One sunlit layer in brume's keys. `mist` is the same in the package's.
 * @type {Keys}
 */
export const MIST = {
    'preset': 'tests/support/empty.ini', 'sky.color': SKY, 'image.fog_quality': 'every-pixel',
    'sun.direction': [-0.3, 0.35, -1], 'sun.irradiance': [6, 4, 2], 'sun.shadows': 'off',
    'fog.height': 10, 'fog.density': 0.04, 'fog.sharpness': 0.02, 'fog.color': [0.02, 0.03, 0.05],
    'fog.albedo': 0.9, 'fog.anisotropy': 0.5,
};

/**
 * @param {import('brume-three').Layer} changes
 * @returns {import('brume-three').Settings}
 */
export const mist = (changes = {}) => ({
    sun_direction: [-0.3, 0.35, -1],
    sun_irradiance: [6, 4, 2],
    layers: [{
        model: 'exponential', plane: [0, 1, 0, -10], density: 0.04, sharpness: 0.02,
        color: [0.02, 0.03, 0.05], albedo: [0.9, 0.9, 0.9], anisotropy: 0.5, dimming: 1, ...changes,
    }],
});

/**
 * @param {Keys} keys
 * @returns {Promise<Record<'color' | 'transmittance' | 'inscatter', number[]>>}
 */
export async function render(keys, scene = 'colonnade') {
    const file = `${randomUUID()}.exr`;
    await run(BRUME, ['render', `${scene}.glb`, ...flags(keys), '--aovs', '-o', file]);
    const { stdout } =
        await run('/usr/bin/python3', ['tests/support/read_exr.py', file], { maxBuffer: 1e8 });
    return JSON.parse(stdout);
}

/**
 * Returns the JSON's URL.
 * @param {Keys} keys
 */
export async function exportPreset(keys, scene = 'colonnade', file = `${randomUUID()}.json`) {
    await run(BRUME, ['export', `${scene}.glb`, ...flags(keys), '--to', 'json', '-o', file]);
    return `/${file}`;
}

/**
 * The RGB transmittance between two points, worked out on the CPU.
 * @param {Keys} keys
 * @param {number[]} from
 * @param {number[]} to
 */
export async function probe(keys, from, to) {
    const running = run(BRUME, ['probe', ...flags(keys)]);
    running.child.stdin?.end(`${[...from, ...to].join(' ')}\n`);
    return (await running).stdout.trim().split(' ').map((depth) => Math.exp(-depth));
}

// Scenes whose surfaces glow, and how the glow alone is held against brume's.
import assert from 'node:assert/strict';
import { render } from './brume.js';
import { assertNear, relativeError } from './compare.js';
import { NIGHT } from './lamps.js';
import { ON_LAND } from './surveyed.js';

const GLOWING = { 'scattering.glow': 'on', 'lamps.shadows': 'off' };

/** A lamp with no size has no bulb, which three.js would lack. */
export const SIGNS_BY_NIGHT = {
    ...NIGHT, ...GLOWING, 'sky.color': 0, 'fog.anisotropy': 0.85,
    'lamp.position': [-7, 8, 6], 'lamp.intensity': 3, 'lamps.radius': 0,
};

/** Droplets on the land. Here the glow is a correction to every bounce. */
export const SIGNS_BY_DAY = {
    ...ON_LAND, ...GLOWING, 'fog.height': 12, 'fog.density': 0.04, 'sun.irradiance': 0.5,
    'scattering.multiple': 'on',
};

/**
 * @param {import('node:test').TestContext} t
 * @param {number[]} picture
 * @param {import('./brume.js').Keys} keys
 * @param {number} limit on the difference from brume's picture, as a share of what the glow changes
 */
export async function assertSameGlow(t, picture, keys, limit) {
    const [{ color }, without] = await Promise.all(
        [render(keys, 'signs'), render({ ...keys, 'scattering.glow': 'off' }, 'signs')]);
    const change = relativeError(without.color, color);
    assert(change > 0.05, `the glow changes the picture by only ${change}`);
    t.diagnostic(`the glow changes the picture by ${(100 * change).toFixed(1)}%`);
    assertNear(t, picture, color, limit * change);
}

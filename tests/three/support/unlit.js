// Unlit fog, whose inscatter is its colour times its opacity. So all of its light follows from
// `brume probe`.
import { EYE, TARGET } from '../page/view.js';
import { MIST, mist, probe } from './brume.js';

const FOG = [0.3, 0.4, 0.6];
export const KEYS = { ...MIST, 'fog.albedo': 0, 'fog.color': FOG, 'fog.extinction': [1.5, 1, 0.5] };
export const PRESET =
    mist({ albedo: [0, 0, 0], color: [0.3, 0.4, 0.6], extinction: [1.5, 1, 0.5] });

export const PAINT = [0.9, 0.5, 0.1], DISTANCE = 20;
const way = TARGET.map((value, i) => value - EYE[i]);
export const forward = way.map((value) => value / Math.hypot(...way));
/** On the camera's axis, at that distance. */
export const point = EYE.map((value, i) => value + DISTANCE * forward[i]);
export const kept = await probe(KEYS, EYE, point);

/** @type {(shares: number[]) => (light: number, c: number) => number} */
export const through = (shares) => (light, c) => light * shares[c] + FOG[c] * (1 - shares[c]);
/** What the eye sees of a light at that point. */
export const fogged = through(kept);

// How far one picture is from another.
import assert from 'node:assert/strict';
import { HEIGHT, WIDTH } from '../page/view.js';

/**
 * The mean of the four pixels around the camera's axis.
 * @param {number[]} picture
 */
export const middle = (picture) => [0, 1, 2].map((c) => [-WIDTH - 1, -WIDTH, -1, 0].reduce(
    (sum, step) => sum + picture[3 * (WIDTH * (HEIGHT + 1) / 2 + step) + c] / 4, 0));

/**
 * As sRGB's levels.
 * @param {number[]} picture
 */
export const encoded = (picture) => picture.map((value) =>
    255 * Math.min(value < 0.0031308 ? 12.92 * value : 1.055 * value ** (1 / 2.4) - 0.055, 1));

/** @param {number[]} values */
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** @type {(actual: number[], expected: number[]) => number} */
function meanDifference(actual, expected) {
    assert.equal(actual.length, expected.length);
    return mean(actual.map((value, i) => Math.abs(value - expected[i])));
}

/** @type {(actual: number[], expected: number[]) => number} */
export const relativeError = (actual, expected) =>
    meanDifference(actual, expected) / mean(expected);

/**
 * @param {import('node:test').TestContext} t
 * @param {number[]} actual
 * @param {number[]} expected
 * @param {number} limit on the mean difference, as a share of the mean
 */
export function assertNear(t, actual, expected, limit, name = 'light') {
    const error = relativeError(actual, expected);
    const text = `${name} is ${(100 * error).toFixed(2)}% off`;
    t.diagnostic(text);
    assert(error <= limit, `${text}, and the limit is ${100 * limit}%`);
}

/** @typedef {{inscatter: number[], transmittance: number[]}} Fog */

/**
 * @param {import('node:test').TestContext} t
 * @param {Fog} actual
 * @param {Fog} expected
 * @param {number} limit
 */
export function assertSameFog(t, actual, expected, limit) {
    assertNear(t, actual.inscatter, expected.inscatter, limit, 'inscatter');
    const error = meanDifference(actual.transmittance, expected.transmittance);
    t.diagnostic(`transmittance is ${error.toFixed(4)} off`);
    assert(error <= limit / 4, `transmittance is ${error} off, and the limit is ${limit / 4}`);
}

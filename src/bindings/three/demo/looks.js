// The two presets, and what the panel changes in them.
import { MathUtils, Spherical, Vector3 } from 'three';

/** @typedef {import('brume-three').Settings} Settings */
/** @typedef {Record<string, string>} Choices by the names of the panel's inputs */

/** @type {Record<string, string>} */
export const MEANINGS = {
    constant: 'As dense at the top as below, so it ends sharply.',
    linear: 'Thickens with depth, and never stops.',
    rational: 'Nears full density slowly, here from half the slope.',
    exponential: 'A soft top, and full density soon below it.',
};

/** @type {Record<string, string>} */
export const UNITS = { height: ' m', density: '/km', wisps: ' m', sun: '°' };

/** @returns {Promise<Record<string, Settings>>} */
export async function loadLooks() {
    return Object.fromEntries(await Promise.all(['dawn', 'night'].map(async (name) => {
        const response = await fetch(`${name}.json`);
        if (!response.ok) throw new Error(`${name}.json did not load.`);
        return [name, await response.json()];
    })));
}

/** @param {Settings} settings */
function partsOf(settings) {
    return {
        mist: /** @type {Required<import('brume-three').Layer>} */ (settings.layers?.[0]),
        sun: new Spherical().setFromVector3(new Vector3(...settings.sun_direction ?? [])),
    };
}

/** @type {(look: Settings) => Choices} */
export function choicesOf(look) {
    const { mist, sun } = partsOf(look);
    return {
        model: mist.model,
        height: String(-mist.plane[3]),
        density: String(1000 * mist.density),
        wisps: String(mist.wisps.height),
        sun: String(90 - MathUtils.radToDeg(sun.phi)),
    };
}

/** @type {(look: Settings, choices: Choices) => Settings} */
export function tuned(look, choices) {
    const settings = structuredClone(look), { mist, sun } = partsOf(settings);
    const density = Number(choices.density) / 1000;
    mist.model = /** @type {import('brume-three').LayerModel} */ (choices.model);
    mist.plane[3] = -Number(choices.height);
    // It keeps the depth over which it thickens. At equal depths, rational and exponential fog are
    // never more than 13% apart, so the one that is meant for soft mist gets more.
    mist.sharpness *= density / mist.density / (mist.model === 'rational' ? 2 : 1);
    mist.density = density;
    mist.wisps.height = Number(choices.wisps);
    sun.phi = MathUtils.degToRad(90 - Number(choices.sun));
    settings.sun_direction = new Vector3().setFromSpherical(sun).toArray();
    return settings;
}

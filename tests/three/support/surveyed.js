// Fog that takes its land, or its shade from the sky, from the scene.
import { MIST } from './brume.js';

export const ON_LAND = {
    ...MIST, 'fog.height': 4, 'fog.density': 0.1, 'fog.sharpness': 0.1, 'fog.follow': 1,
    'fog.follow_smoothing': 6, 'fog.droplets': 12,
};

/** With no sun, all of its light is the sky's. */
export const INDOORS = {
    ...MIST, 'sun.irradiance': 0, 'fog.height': 30, 'fog.density': 0.02, 'fog.color': 0,
    'scattering.multiple': 'on', 'sky.shadows': 0.9, 'sun.shaft_samples': 64,
};

// A point light and a spot light behind the colonnade, for brume and for three.js.
import { MIST, mist } from './brume.js';

export const NIGHT = { ...MIST, 'sun.irradiance': 0, 'fog.color': 0.001, 'fog.height': 20 };

/** @returns {import('brume-three').Settings} */
export const night = () => ({
    ...mist({ plane: [0, 1, 0, -20], color: [0.001, 0.001, 0.001] }), sun_irradiance: [0, 0, 0],
});

export const LAMPS = {
    'lamps.radius': 0.1,
    'lamp.position': [-7, 5, -16], 'lamp.color': [1, 0.5, 0.2], 'lamp.intensity': 400,
    'lamp2.position': [14, 9, -17], 'lamp2.color': [0.2, 0.5, 1], 'lamp2.intensity': 900,
    'lamp2.direction': [-4, -2, 10], 'lamp2.cone': 45, 'lamp2.softness': 0.25,
};

/** With so many samples that there is no grain. */
export const SHADOWED =
    { ...NIGHT, ...LAMPS, 'lamps.shadows': 'on', 'lamps.samples': 32, 'sun.shaft_samples': 256 };

/**
 * It runs in the page.
 * @param {{THREE: Pick<typeof import('three'), 'PointLight' | 'SpotLight' | 'Color'>,
 *     scene: import('three').Scene}} stage
 * @param {boolean} castShadow
 */
export function addLights({ THREE, scene }, castShadow) {
    const point = new THREE.PointLight(new THREE.Color(1, 0.5, 0.2), 400);
    const spot = new THREE.SpotLight(new THREE.Color(0.2, 0.5, 1), 900, 0, Math.PI / 4, 0.25);
    point.position.set(-7, 5, -16);
    spot.position.set(14, 9, -17);
    spot.target.position.set(10, 7, -7);
    point.castShadow = spot.castShadow = castShadow;
    scene.add(point, spot, spot.target);
}

// The scene's point and spot lights, as lamps.
import { type Camera, type Object3D, type PointLight, type SpotLight, Vector3 } from 'three';
import { is } from './errors.js';
import type { Lamp } from './settings.js';
import type { Space } from './space.js';

export type LampLight = PointLight | SpotLight;

/** A light, and its place among the frame's lamps. */
export interface LampOfLight {
    light: LampLight;
    index: number;
}

const MAX_LAMPS = 1024;
// three.js's lights grow no brighter within this distance.
const BULB_RADIUS = 0.1;

export function findLights(scene: Object3D, camera: Camera): LampLight[] {
    const lights: LampLight[] = [];
    scene.traverseVisible((object) => {
        const isLamp = is(object, 'isPointLight') ||
            (is(object, 'isSpotLight') && (object as SpotLight).angle > 0);
        if (isLamp && object.layers.test(camera.layers) && object.userData.fog !== false)
            lights.push(object as LampLight);
    });
    return lights;
}

function lampOf(light: LampLight, { fromWorld, scale }: Space): Lamp {
    const placeOf = (object: Object3D) =>
        object.getWorldPosition(new Vector3()).applyMatrix4(fromWorld);
    const position = placeOf(light);
    const lamp: Lamp = {
        position: position.toArray(),
        intensity: new Vector3().setFromColor(light.color)
            .multiplyScalar(light.intensity / scale ** 2).clampScalar(0, Infinity).toArray(),
        range: light.distance / scale,
        radius: BULB_RADIUS / scale,
    };
    if (!('angle' in light)) return lamp;
    const axis = placeOf(light.target).sub(position), cone = Math.min(light.angle, Math.PI);
    return {
        ...lamp,
        direction: axis.lengthSq() > 0 ? axis.toArray() : [0, -1, 0],
        outer_cone: cone,
        inner_cone: cone * Math.min(Math.max(1 - light.penumbra, 0), 1),
    };
}

// To a float's precision, since a glTF file has no more.
function isSamePlace(a: Lamp | undefined, b: Lamp): boolean {
    if (!Array.isArray(a?.position) || !b.position) return false;
    const place = new Vector3(...b.position);
    return place.distanceTo(new Vector3(...a.position)) <= 1e-5 * place.length();
}

/**
 * The preset's lamps, and then the lights. An export has its model's lights among its lamps, so a
 * lamp in a light's place stands for that light.
 */
export function joinLamps(own: Lamp[], lights: LampLight[], space: Space):
    { lamps: Lamp[]; ofLights: LampOfLight[] } {
    const lamps = [...own], ofLights: LampOfLight[] = [], taken = new Set<number>();
    for (const light of lights) {
        const lamp = lampOf(light, space);
        let index = own.findIndex((other, i) => !taken.has(i) && isSamePlace(other, lamp));
        if (index < 0 && lamps.length < MAX_LAMPS) index = lamps.push(lamp) - 1;
        if (index < 0) continue;
        taken.add(index);
        ofLights.push({ light, index });
    }
    return { lamps, ofLights };
}

// Keeps a light of three.js and the settings' sun the same, whichever of them changes.
import { type DirectionalLight, type Light, type LightShadow, Vector3 } from 'three';
import type { Settings, Triple } from './settings.js';
import type { Space } from './space.js';

/** A DirectionalLight or a SunLight, which the older versions of three.js cannot name. */
export type Sun = DirectionalLight | (Light & { isSunLight: boolean; shadow: LightShadow });

function isTriple(value: unknown): value is Triple {
    return Array.isArray(value) && value.length === 3 && value.every(Number.isFinite);
}

// Rounding must not count as a change, which would solve every bounce again.
function isNear(a: Triple, b: Triple): boolean {
    const limit = 1e-9 * Math.hypot(...a);
    return a.every((value, i) => Math.abs(value - (b[i] ?? NaN)) <= limit);
}

function targetOf(light: Sun): Vector3 {
    const place = new Vector3();
    return 'target' in light ? light.target.getWorldPosition(place) : place;
}

/** From what it shines at to the light, in the world. */
export function offsetOf(light: Sun): Vector3 {
    return light.getWorldPosition(new Vector3()).sub(targetOf(light));
}

interface Property {
    key: 'sun_direction' | 'sun_irradiance';
    get(light: Sun, space: Space): Triple;
    set(light: Sun, value: Triple, space: Space): void;
}

const PROPERTIES: Property[] = [{
    key: 'sun_direction',
    get: (light, space) => offsetOf(light).transformDirection(space.fromWorld).toArray(),
    set(light, direction, space) {
        const offset = new Vector3(...direction).transformDirection(space.toWorld)
            .multiplyScalar(offsetOf(light).length() || 1);
        if (offset.lengthSq() === 0) return;
        light.position.copy(targetOf(light).add(offset));
        light.parent?.worldToLocal(light.position);
        light.updateMatrix();
    },
}, {
    key: 'sun_irradiance',
    get({ color, intensity, visible }) {
        const scale = visible ? intensity : 0;
        return [color.r * scale, color.g * scale, color.b * scale];
    },
    set(light, [r, g, b]) {
        light.intensity = Math.max(r, g, b);
        if (light.intensity > 0) light.color.setRGB(r, g, b).multiplyScalar(1 / light.intensity);
    },
}];

export class SunLink {
    readonly light: Sun;
    // What each side held after the last call.
    readonly #last = new Map<Property, { setting: Triple; light: Triple }>();

    constructor(light: Sun) {
        this.light = light;
    }

    /** If both have changed, the settings win. */
    sync(settings: Settings, space: Space): void {
        for (const property of PROPERTIES) {
            const last = this.#last.get(property);
            let setting: unknown = settings[property.key];
            if (setting === undefined || (last && isTriple(setting) &&
                    isNear(setting, last.setting))) {
                const now = property.get(this.light, space);
                if (setting !== undefined && last && isNear(now, last.light)) continue;
                setting = settings[property.key] = now;
            } else if (isTriple(setting)) {
                property.set(this.light, setting, space);
            }
            // libbrume names what is wrong with any other value.
            if (!isTriple(setting)) continue;
            this.#last.set(property,
                { setting: [...setting], light: property.get(this.light, space) });
        }
    }
}

// What a program may get wrong, refused by name before anything is drawn.
import { type Object3D, REVISION } from 'three';
import { describe, failure, is } from './errors.js';
import type { Choices } from './inputs.js';
import { checkIsSettings } from './preset.js';
import type { Sun } from './sun.js';

// Before 182, shadow maps were packed into colours. The node system still changes much.
const OLDEST_THREE = { WebGLRenderer: 182, WebGPURenderer: 187 };

export function checkRenderer(renderer: unknown): void {
    const kind = is(renderer, 'isWebGPURenderer') ? 'WebGPURenderer' : 'WebGLRenderer';
    if (parseInt(REVISION) < OLDEST_THREE[kind]) {
        throw failure(`with a ${kind}, three.js 0.${OLDEST_THREE[kind]} or later is needed, ` +
            `and this is 0.${REVISION}`);
    }
    if (!is(renderer, `is${kind}`)) {
        throw failure('the renderer must be a WebGLRenderer or a WebGPURenderer, ' +
            `not ${describe(renderer)}`);
    }
}

const FLAGS = ['keepSun', 'dimSun', 'lights'];
const OPTIONS = ['sun', ...FLAGS, 'anchor', 'samples', 'resolution'];

export function checkOptions(options: unknown): void {
    if (Object.prototype.toString.call(options) !== '[object Object]' || is(options, 'isObject3D'))
        throw failure(`the options must be an object such as { sun }, not ${describe(options)}`);
    for (const [key, value] of Object.entries(options as object)) {
        if (!OPTIONS.includes(key))
            throw failure(`there is no option ${describe(key)}; there are ${OPTIONS.join(', ')}`);
        if (value === undefined) continue;
        if (key === 'sun' && !is(value, 'isDirectionalLight') && !is(value, 'isSunLight'))
            throw failure(`sun must be a DirectionalLight or a SunLight, not ${describe(value)}`);
        if (FLAGS.includes(key) && typeof value !== 'boolean')
            throw failure(`${key} must be true or false, not ${describe(value)}`);
    }
}

export function checkChoices({ settings, samples, resolution, anchor }: Choices): void {
    checkIsSettings(settings);
    if (!Number.isInteger(samples) || samples < 0)
        throw failure(`samples must be a whole number from 0, not ${describe(samples)}`);
    if (typeof resolution !== 'number' || !(resolution > 0 && resolution <= 1))
        throw failure(`resolution must be above 0 and at most 1, not ${describe(resolution)}`);
    if (anchor !== undefined && !is(anchor, 'isObject3D'))
        throw failure(`anchor must be an Object3D, not ${describe(anchor)}`);
}

export function checkScene(scene: unknown): void {
    if (!is(scene, 'isScene')) throw failure(`the scene must be a Scene, not ${describe(scene)}`);
}

export function checkCamera(camera: unknown): void {
    if (!is(camera, 'isPerspectiveCamera') && !is(camera, 'isOrthographicCamera'))
        throw failure(`the camera must be perspective or orthographic, not ${describe(camera)}`);
}

/** Outside the scene, it would get no shadow map, and the shafts would be missing. */
export function checkSunIsIn(scene: Object3D, sun: Sun): void {
    let object: Object3D | null = sun;
    while (object && object !== scene) object = object.parent;
    if (!object)
        throw failure('the sun casts shadows but is not in the scene; call scene.add(sun)');
}

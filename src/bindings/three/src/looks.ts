// brume's built-in presets, sized to a scene by the program's own code, through wasm/looks.c.
import { type Camera, type Light, Matrix4, type OrthographicCamera, type PerspectiveCamera,
    type Scene, Vector3 } from 'three';
import { checkCamera, checkScene } from './checks.js';
import { describe, failure, is } from './errors.js';
import { findLights } from './lamps.js';
import type { Settings } from './settings.js';
import { offsetOf, type Sun } from './sun.js';
import { giveScene, type SceneReader } from './triangles.js';
import { compile, copyDoubles, failureOf, instantiate, stringAt } from './wasm.js';

export type LookName = 'default' | 'valley-mist' | 'ground-fog' | 'haze' | 'cloud-ceiling' |
    'sunrise' | 'fog-bow' | 'night-street' | 'underwater' | 'sea-of-cloud' | 'interior' |
    'hill-mist';

interface Looks extends SceneReader {
    nameAt(index: number): number;
    fit(look: number, camera: number): number;
}

// White, from overhead and of intensity 1, as three.js makes it: it is there to take a look's sun.
function isBlank(sun: Sun): boolean {
    const { x, z } = offsetOf(sun);
    return x === 0 && z === 0 && sun.intensity === 1 && sun.color.getHex() === 0xffffff;
}

function lightsOf(scene: Scene, camera: Camera): Light[] {
    const lights: Light[] = findLights(scene, camera);
    scene.traverseVisible((object) => {
        const isSun = is(object, 'isDirectionalLight') || is(object, 'isSunLight');
        if (isSun && !isBlank(object as Sun)) lights.push(object as Light);
    });
    return lights;
}

// The fields of the program's Camera.
function numbersOf(camera: Camera): number[] {
    const axis = (y: number, z: number) =>
        new Vector3(0, y, z).transformDirection(camera.matrixWorld);
    const { top, bottom, zoom } = camera as OrthographicCamera;
    const lens = is(camera, 'isOrthographicCamera') ? [50, Math.abs(top - bottom) / zoom]
        : [(camera as PerspectiveCamera).getEffectiveFOV(), 0];
    const eye = camera.getWorldPosition(new Vector3());
    return [...eye, ...axis(0, -1).add(eye), ...axis(1, 0), ...lens];
}

/**
 * A built-in look, sized to what this camera sees of this scene, as `brume export` would. Most keep
 * a sun that you have aimed or coloured.
 */
export async function fitLook(name: LookName, scene: Scene, camera: Camera): Promise<Settings> {
    checkScene(scene);
    checkCamera(camera);
    const looks = instantiate(await compile((await import('./built/looks.js')).default)) as Looks;
    const names: string[] = [];
    while (looks.nameAt(names.length)) names.push(stringAt(looks, looks.nameAt(names.length)));
    if (!names.includes(name))
        throw failure(`there is no look ${describe(name)}; there are ${names.join(', ')}`);
    giveScene(looks, scene, new Matrix4(), lightsOf(scene, camera));
    const text = looks.fit(names.indexOf(name), copyDoubles(looks, numbersOf(camera)));
    if (!text) throw failureOf(looks);
    return { name, ...JSON.parse(stringAt(looks, text)) as Settings };
}

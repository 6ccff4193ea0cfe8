// brume's built-in presets, sized to a scene by the program's own code, through wasm/looks.c.
import { type Camera, type DirectionalLight, type Light, type OrthographicCamera,
    type PerspectiveCamera, type Scene, Vector3 } from 'three';
import { checkCamera, checkScene } from './checks.js';
import { describe, failure, is } from './errors.js';
import { findLights } from './lamps.js';
import type { Settings } from './settings.js';
import { offsetOf } from './sun.js';
import { shapesOf } from './triangles.js';
import { copyIn, type Exports, instantiate, stringAt } from './wasm.js';

export type LookName = 'default' | 'valley-mist' | 'ground-fog' | 'haze' | 'cloud-ceiling' |
    'sunrise' | 'night-street' | 'underwater' | 'sea-of-cloud' | 'interior';

interface Looks extends Exports {
    nameAt(index: number): number;
    begin(shapes: number, instances: number, lights: number): number;
    addShape(positions: number, vertexCount: number, indices: number, indexCount: number): void;
    addInstance(transform: number): void;
    addLight(isDirectional: boolean, directionAndIntensity: number): void;
    fit(look: number, camera: number): number;
}

const doubles = (looks: Looks, numbers: number[]) => copyIn(looks, new Float64Array(numbers));

function lightsOf(scene: Scene, camera: Camera): Light[] {
    const lights: Light[] = findLights(scene, camera);
    scene.traverseVisible((object) => {
        if (is(object, 'isDirectionalLight') || is(object, 'isSunLight'))
            lights.push(object as Light);
    });
    return lights;
}

function addScene(looks: Looks, scene: Scene, camera: Camera): void {
    const shapes = shapesOf(scene), lights = lightsOf(scene, camera);
    const instances = shapes.reduce((sum, { matrices }) => sum + matrices.length, 0);
    if (instances === 0) throw failure('the scene has no mesh to fit a look to');
    if (!looks.begin(shapes.length, instances, lights.length))
        throw failure(stringAt(looks, looks.error()));
    for (const { positions, indices, matrices } of shapes) {
        looks.addShape(copyIn(looks, positions), positions.length / 3, copyIn(looks, indices),
            indices.length);
        for (const { elements } of matrices)
            looks.addInstance(doubles(looks, elements.filter((_, i) => i % 4 < 3)));
    }
    for (const light of lights) {
        const way = offsetOf(light as DirectionalLight).normalize().negate();
        const intensity = new Vector3().setFromColor(light.color).multiplyScalar(light.intensity);
        looks.addLight(!('distance' in light), doubles(looks, [...way, ...intensity]));
    }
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

/** A built-in look, sized to what this camera sees of this scene, as `brume export` would. */
export async function fitLook(name: LookName, scene: Scene, camera: Camera): Promise<Settings> {
    checkScene(scene);
    checkCamera(camera);
    // The instance goes with this call, and all its memory with it.
    const looks = await instantiate<Looks>((await import('./built/looks.js')).default);
    const names: string[] = [];
    while (looks.nameAt(names.length)) names.push(stringAt(looks, looks.nameAt(names.length)));
    if (!names.includes(name))
        throw failure(`there is no look ${describe(name)}; there are ${names.join(', ')}`);
    addScene(looks, scene, camera);
    const text = looks.fit(names.indexOf(name), doubles(looks, numbersOf(camera)));
    if (!text) throw failure(stringAt(looks, looks.error()));
    return { name, ...JSON.parse(stringAt(looks, text)) as Settings };
}

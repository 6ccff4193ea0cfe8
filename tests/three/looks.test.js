// A fog that is fitted to the scene in the page, or follows a part of it.
import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { startBrowser } from './support/browser.js';
import { exportPreset, LOOKS, MIST, render } from './support/brume.js';
import { assertSameFog } from './support/compare.js';

const { openStage } = await startBrowser();

/** @type {(actual: unknown, expected: unknown, path: string) => void} */
function assertAlike(actual, expected, path) {
    if (typeof expected === 'number') {
        assert(Math.abs(Number(actual) - expected) <= 1e-6 + 2e-3 * Math.abs(expected),
            `${path} is ${actual}, not ${expected}`);
    } else if (typeof expected === 'object' && expected) {
        assert.deepEqual(Object.keys(Object(actual)), Object.keys(expected), path);
        for (const [key, value] of Object.entries(expected))
            assertAlike(Object(actual)[key], value, `${path}.${key}`);
    } else {
        assert.equal(actual, expected, path);
    }
}

test('each named look is what brume exports for the same scene and camera', async (t) => {
    const stage = await openStage(t, {});
    // In a level view, two places would tie for a lamp.
    await stage.evaluate(({ camera }) => {
        camera.up.set(0.1, 1, 0);
        camera.lookAt(0, 5, 0);
    });
    for (const preset of LOOKS) {
        const url = await exportPreset({ preset, 'camera.up': [0.1, 1, 0] });
        const exported = JSON.parse(await readFile(`.${url}`, 'utf8'));
        const fitted = await stage.evaluate(({ fitLook, scene, camera }, name) =>
            fitLook(name, scene, camera), preset);
        assertAlike({ format: 1, ...fitted }, exported, preset);
    }
    const lit = await stage.evaluate(({ fitLook, scene, camera, sun }) => {
        sun.position.set(3, 4, 0);
        return fitLook('valley-mist', scene, camera);
    });
    assertAlike(lit.sun_direction, [0.6, 0.8, 0], 'the direction of a sun that was aimed');
});

test('a look follows a model that is moved, turned and scaled', async (t) => {
    const keys = {
        ...MIST, 'sun.shadows': 'on', 'fog.wisp_height': 5, 'fog.wisp_size': 12,
        'lamp.position': [6, 7, 14], 'lamp.intensity': 200, 'lamps.shadows': 'off',
    };
    const preset = await exportPreset(keys);
    const stage = await openStage(t, {}, { shadows: 'PCFShadowMap' });
    const actual = await stage.evaluate(async (it, preset) => {
        const { THREE, BrumeFog, renderer, scene, camera, sun, split } = it;
        const [model] = scene.children;
        model.position.set(7, -3, 2);
        model.rotation.set(0.2, 1, 0);
        model.scale.setScalar(0.5);
        model.updateMatrix();
        model.localToWorld(camera.position);
        camera.quaternion.premultiply(model.quaternion);
        it.fog = await BrumeFog.load(renderer, preset, { sun, anchor: model });
        // A light in the lamp's place, which the scale leaves a quarter as bright.
        const light = new THREE.PointLight(0xffffff, 50);
        light.position.set(6, 7, 14);
        model.add(light);
        it.fog.settings.lamps = [];
        return split();
    }, preset);
    assertSameFog(t, actual, await render(keys), 0.02);
});

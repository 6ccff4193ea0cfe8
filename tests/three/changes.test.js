// Settings that change between frames.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SKY } from './page/view.js';
import { startBrowser } from './support/browser.js';
import { MIST, mist, render } from './support/brume.js';
import { assertNear, assertSameFog } from './support/compare.js';

const { openStage } = await startBrowser();

test('numbers change in place, and compile nothing', async (t) => {
    const stage = await openStage(t, mist(), { scene: 'panes' });
    const { picture, programs } = await stage.evaluate(({ fog, renderer, camera, draw }) => {
        draw();
        const before = renderer.info.programs?.length, layer = fog.settings.layers?.[0];
        if (!layer?.plane) throw new Error('no layer');
        layer.plane[3] = -4;
        layer.density = 0.1;
        camera.position.y = 12;
        camera.lookAt(0, 5, 0);
        return { picture: draw(), programs: [before, renderer.info.programs?.length] };
    });
    const keys = { ...MIST, 'fog.height': 4, 'fog.density': 0.1, 'camera.eye': [3, 12, 32] };
    assertNear(t, picture, (await render(keys, 'panes')).color, 0.005);
    assert.equal(programs[1], programs[0]);
});

test('the model changes, and changes back', async (t) => {
    const stage = await openStage(t, mist(), { scene: 'panes' });
    for (const model of /** @type {const} */ (['exponential', 'linear', 'off', 'exponential'])) {
        const picture = await stage.evaluate(({ fog, draw }, settings) => {
            fog.settings = settings;
            return draw();
        }, mist({ model }));
        const { color } = await render({ ...MIST, 'fog.model': model }, 'panes');
        assertNear(t, picture, color, 0.005, model);
    }
});

test('the wind moves the wisps with the time', async (t) => {
    const stage = await openStage(t,
        mist({ albedo: [0, 0, 0], wisps: { height: 8, size: 12, wind: [2, 0, 1], seed: 3 } }));
    const actual = await stage.evaluate(({ fog, split }) => {
        split();
        fog.settings.time = 5;
        return split();
    });
    assertSameFog(t, actual, await render({
        ...MIST, 'fog.albedo': 0, 'fog.wisp_height': 8, 'fog.wisp_size': 12, 'fog.wind': [2, 0, 1],
        'fog.wisp_seed': 3, 'scene.time': 5,
    }), 0.01);
});

test('moving the light solves every bounce again', async (t) => {
    const scattering = { ground: 0, ground_color: [0.2, 0.2, 0.2], sky_color: SKY };
    const stage = await openStage(t, JSON.stringify({ ...mist(), scattering }));
    const actual = await stage.evaluate(({ sun, split }) => {
        split();
        sun.position.set(50, 80, 20);
        sun.color.setRGB(0.5, 1, 1);
        sun.intensity = 4;
        return split();
    });
    assertSameFog(t, actual, await render({
        ...MIST, 'scattering.multiple': 'on', 'scattering.ground': 0,
        'sun.direction': [5, 8, 2], 'sun.irradiance': [2, 4, 4],
    }), 0.01);
});

test('the light follows the settings, unless keepSun has it lead', async (t) => {
    const stage = await openStage(t, mist());
    const [led, kept] = await stage.evaluate(async ({ BrumeFog, renderer, fog, sun, draw }) => {
        fog.settings.sun_direction = [3, 4, 0];
        fog.settings.sun_irradiance = [1, 2, 4];
        draw();
        const led = [...sun.position, ...sun.color, sun.intensity];
        const { settings } = await BrumeFog.load(renderer,
            { sun_direction: [0, 0, 1], sun_irradiance: [9, 9, 9] }, { sun, keepSun: true });
        return [led, [...settings.sun_direction ?? [], ...settings.sun_irradiance ?? []]];
    });
    assertNear(t, led, [60, 80, 0, 0.25, 0.5, 1, 4], 1e-9);
    assertNear(t, kept, [0.6, 0.8, 0, 1, 2, 4], 1e-9);
});

test('a custom density is read again when its array is replaced', async (t) => {
    const table = { range: 10, densities: [0.5, 0.5] };
    const stage = await openStage(t, mist({ model: 'custom', table }));
    const actual = await stage.evaluate(({ fog, split }) => {
        split();
        Object.assign(fog.settings.layers?.[0].table ?? {},
            { densities: new Float32Array([0.04, 0.04]) });
        return split();
    });
    assertSameFog(t, actual, await render({ ...MIST, 'fog.model': 'constant' }), 0.01);
});

test('after compileAsync, a frame compiles nothing', async (t) => {
    const stage = await openStage(t, mist(), { scene: 'panes' });
    const [before, after] = await stage.evaluate(async ({ fog, renderer, scene, camera }) => {
        await fog.compileAsync(scene, camera);
        const count = renderer.info.programs?.length;
        fog.render(scene, camera);
        return [count, renderer.info.programs?.length];
    });
    assert.equal(after, before);
});

// Bad input is refused, by name.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startBrowser } from './support/browser.js';
import { MIST, mist, render } from './support/brume.js';
import { assertNear } from './support/compare.js';

const { openStage } = await startBrowser();

/** @type {[preset: unknown, options: unknown, message: RegExp][]} */
const LOADS = [
    ['/missing.json', {}, /cannot fetch "\/missing.json": status 404/],
    ['/tests/support/empty.ini', {}, /empty.ini" is not JSON.*brume export --to json/s],
    ['{"layers": [', {}, /the preset is not JSON/],
    [undefined, {}, /a preset must be a plain object, not undefined/],
    [[], {}, /a preset must be a plain object, not an instance of Array/],
    [{ format: 99 }, {}, /the format is 99/],
    [{ layers: [{ densty: 1 }] }, {}, /no key "densty"/],
    [{ layers: [{ model: 'soup' }] }, {}, /"soup" is no model/],
    [{ layers: [{ color: [1, 1] }] }, {}, /color has 2 numbers, not 3/],
    [{ layers: [{}, {}, {}, {}, {}] }, {}, /more than 4 layers/],
    [{ layers: 7 }, {}, /layers must be/],
    [mist({ density: -1 }), {}, /density/],
    [mist({ density: NaN }), {}, /density must be a finite number, not NaN/],
    [{ time: 'noon' }, {}, /time must be a/],
    [{ scattering: { sky: [1], sky_width: 2, sky_height: 2 } }, {}, /sky has 1 numbers/],
    [{}, { shafts: true }, /there is no option "shafts"/],
    [{}, { sun: [0, 1, 0] }, /sun must be a DirectionalLight or a SunLight/],
    [{}, { dimSun: 'no' }, /dimSun must be true or false, not "no"/],
    [{}, { anchor: 'castle' }, /anchor must be an Object3D, not "castle"/],
    [{}, { resolution: 0 }, /resolution must be above 0/],
    [{}, { samples: 1.5 }, /samples must be a whole number/],
];

test('bad presets and options', async (t) => {
    const stage = await openStage(t, mist());
    for (const [preset, options, message] of LOADS) {
        await assert.rejects(stage.evaluate(({ BrumeFog, renderer }, given) =>
            Reflect.apply(BrumeFog.load, BrumeFog, [renderer, ...given]), [preset, options]),
        message);
    }
    // @ts-expect-error: the types refuse it too.
    await assert.rejects(stage.evaluate(({ BrumeFog, scene }) => BrumeFog.load(scene, {})),
        /the renderer must be a WebGLRenderer or a WebGPURenderer, not an instance of Scene/);
});

test('bad calls', async (t) => {
    const stage = await openStage(t, mist(), { shadows: 'PCFShadowMap' });
    // @ts-expect-error: the types refuse it too.
    await assert.rejects(stage.evaluate(({ fog, scene, camera }) => fog.render(camera, scene)),
        /the scene must be a Scene/);
    await assert.rejects(stage.evaluate(({ THREE, fog, scene }) =>
        fog.render(scene, new THREE.Camera())), /must be perspective or orthographic/);
    await assert.rejects(stage.evaluate(({ THREE, fog, camera }) =>
        fog.render(new THREE.Scene(), camera)), /call scene.add\(sun\)/);
    // @ts-expect-error: the types refuse it too.
    await assert.rejects(stage.evaluate((it) => it.fitLook('dawn', it.scene, it.camera)),
        /there is no look "dawn"; there are default, valley-mist/);
    await assert.rejects(stage.evaluate(({ THREE, fitLook, camera }) =>
        fitLook('haze', new THREE.Scene(), camera)), /the scene has no mesh/);
    await stage.evaluate(({ fog }) => fog.dispose());
    await assert.rejects(stage.evaluate((it) => it.draw()), /disposed/);
});

test('a frame with a bad setting throws, and the next good one is right', async (t) => {
    const stage = await openStage(t, mist());
    /** @param {import('brume-three').Settings} settings */
    const drawWith = (settings) => stage.evaluate(({ fog, draw }, settings) => {
        fog.settings = settings;
        return draw();
    }, settings);
    for (let twice = 0; twice < 2; twice++)
        await assert.rejects(drawWith(mist({ anisotropy: 2 })), /anisotropy/);
    await assert.rejects(drawWith(mist({ plane: [0, 1, 0, Infinity] })),
        /plane\[3\] must be a finite number, not Infinity/);
    assertNear(t, await drawWith(mist()), (await render(MIST)).color, 0.005);
});

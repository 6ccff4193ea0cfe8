// three.js's own point and spot lights.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startBrowser } from './support/browser.js';
import { exportPreset, probe, render } from './support/brume.js';
import { assertNear, middle, relativeError } from './support/compare.js';
import { addLights, LAMPS, NIGHT, night, SHADOWED } from './support/lamps.js';
import { DISTANCE, fogged, forward, KEYS, point, PRESET } from './support/unlit.js';

const { openStage } = await startBrowser();
const shadowed = await render(SHADOWED);
const unshadowed = await render({ ...NIGHT, ...LAMPS, 'lamps.shadows': 'off' });

/** @type {Record<string, import('./page/stage.js').Setup>} */
const SETUPS = {
    'basic maps and reversed depth':
        { shadows: 'BasicShadowMap', renderer: { reversedDepthBuffer: true } },
    'filtered maps and logarithmic depth': { renderer: { logarithmicDepthBuffer: true } },
};

for (const [name, setup] of Object.entries(SETUPS)) {
    test(`lights glow, with shadows from ${name}`, async (t) => {
        assert(relativeError(unshadowed.inscatter, shadowed.inscatter) > 0.2, 'no shadows show');
        const stage = await openStage(t, night(), setup);
        await stage.evaluate(addLights, true);
        const { inscatter } = await stage.evaluate((it) => it.split());
        assertNear(t, inscatter, shadowed.inscatter, 0.05);
    });
}

test('lights that a preset has too glow once, and any can be left out', async (t) => {
    const stage = await openStage(t, await exportPreset({ ...NIGHT, ...LAMPS }));
    await stage.evaluate(addLights, false);
    const [once, ...without] = await stage.evaluate(({ fog, scene, split }) => {
        const once = split();
        fog.settings.lamps = [];
        fog.lights = false;
        const off = split();
        fog.lights = true;
        scene.traverse((object) => { object.userData.fog = false; });
        return [once, off, split()];
    });
    assertNear(t, once.inscatter, unshadowed.inscatter, 0.01);
    const { inscatter } = await render(NIGHT);
    for (const each of without) assertNear(t, each.inscatter, inscatter, 0.005);
});

test('the fog dims a point light and a spot light on a surface', async (t) => {
    const offset = [6, 3, 8], place = point.map((value, i) => value + offset[i]);
    const arrives = await probe(KEYS, point, place), far = Math.hypot(...offset);
    const facing = -offset.reduce((sum, value, i) => sum + value * forward[i], 0) / far;
    const stage = await openStage(t, { ...PRESET, sun_irradiance: [0, 0, 0] });
    const picture = await stage.evaluate(({ THREE, addScreen, scene, draw }, given) => {
        const spot = new THREE.SpotLight(0xffffff, 200);
        spot.target = addScreen(new THREE.MeshLambertMaterial(), given.DISTANCE);
        for (const light of [spot, new THREE.PointLight(0xffffff, 300)]) {
            light.position.fromArray(given.place);
            scene.add(light);
        }
        return draw();
    }, { DISTANCE, place });
    assertNear(t, middle(picture),
        arrives.map((share) => 500 * share * facing / far ** 2 / Math.PI).map(fogged), 0.005);
});

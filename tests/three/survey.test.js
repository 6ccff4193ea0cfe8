// Land, the sky's shade, droplets and the glow.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startBrowser } from './support/browser.js';
import { CARRIED, exportPreset, render } from './support/brume.js';
import { assertNear, assertSameFog, relativeError } from './support/compare.js';
import { assertSameGlow, SIGNS_BY_DAY, SIGNS_BY_NIGHT } from './support/glow.js';
import { INDOORS, ON_LAND } from './support/surveyed.js';

const { openStage } = await startBrowser();

test('droplets lie on the land, and rise with it after a new survey', async (t) => {
    const stage = await openStage(t, await exportPreset(ON_LAND, 'hill'), { scene: 'hill' });
    const [first, raised] = await stage.evaluate(({ fog, scene, camera, split }) => {
        const first = split();
        for (const object of [scene.children[0], camera]) object.position.y += 7;
        fog.resurvey();
        return [first, split()];
    });
    const expected = await render(ON_LAND, 'hill');
    for (const actual of [first, raised]) assertSameFog(t, actual, expected, 0.02);
});

test('hill-mist, fitted in the page', async (t) => {
    const stage = await openStage(t, {}, { scene: 'hill', shadows: 'PCFShadowMap' });
    const actual = await stage.evaluate(async ({ fitLook, fog, scene, camera, sun, split }) => {
        fog.settings = await fitLook('hill-mist', scene.remove(sun), camera);
        scene.add(sun);
        return split();
    });
    assertSameFog(t, actual, await render({ preset: 'hill-mist', ...CARRIED }, 'hill'), 0.03);
});

test('a roof keeps the sky\'s light from the fog', async (t) => {
    const stage = await openStage(t, await exportPreset(INDOORS, 'hall'), { scene: 'hall' });
    const [shaded, open] = await stage.evaluate(({ fog, split }) => {
        const shaded = split();
        fog.settings.sky_shade = 0;
        return [shaded.inscatter, split().inscatter];
    });
    const { inscatter } = await render(INDOORS, 'hall');
    assert(relativeError(open, inscatter) > 2, 'the roof gives no shade');
    assertNear(t, shaded, inscatter, 0.1);
});

test('signs and a lamp glow by night', async (t) => {
    const stage = await openStage(t, await exportPreset(SIGNS_BY_NIGHT), { scene: 'signs' });
    const picture = await stage.evaluate(({ THREE, scene, draw }) => {
        scene.background = new THREE.Color(0);
        return draw();
    });
    await assertSameGlow(t, picture, SIGNS_BY_NIGHT, 0.03);
});

test('surfaces glow by day, in an orthographic view', async (t) => {
    const keys = { ...SIGNS_BY_DAY, 'camera.ortho_height': 24 };
    const preset = await exportPreset(keys, 'signs');
    const stage = await openStage(t, preset, { scene: 'signs', orthoHeight: 24 });
    await assertSameGlow(t, await stage.evaluate((it) => it.draw()), keys, 0.03);
});

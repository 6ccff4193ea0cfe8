// The manual's recipes for WebGL.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startBrowser } from './support/browser.js';
import { CARRIED, exportPreset, mist, render } from './support/brume.js';
import { assertNear } from './support/compare.js';
import { follow, recipeFor } from './support/recipes.js';

const { openStage } = await startBrowser();

test('the ten lines draw what brume does', async (t) => {
    const { url, lines } = await recipeFor('brume-three');
    assert.equal(lines.length, 10);
    const keys = { preset: 'sunrise', ...CARRIED };
    await exportPreset(keys, 'colonnade', 'tests/page/fog.json');

    const stage = await openStage(t, {});
    await stage.evaluate(({ renderer, scene, sun }) => {
        scene.remove(sun);
        renderer.shadowMap.enabled = false;
    });
    const { inscatter } = await stage.evaluate((it, step) => {
        it.fog.render = step;
        return it.split();
    }, await stage.evaluateHandle(follow, url));
    assertNear(t, inscatter, (await render(keys)).inscatter, 0.03);
});

test('bloom and depth of field, from postprocessing', async (t) => {
    const stage = await openStage(t, mist(), { scene: 'panes' });
    const { url } = await recipeFor('brume-three/postprocessing');
    const [plain, picture] = await stage.evaluate((it, step) => {
        const { THREE, renderer, fog, scene, camera, readCanvas } = it;
        renderer.toneMapping = THREE.ACESFilmicToneMapping;
        renderer.toneMappingExposure = 0.5;
        fog.render(scene, camera);
        const plain = readCanvas();
        step();
        return [plain, readCanvas()];
    }, await stage.evaluateHandle(follow, url));
    // The effects change it a little.
    assertNear(t, picture, plain, 0.03);
});

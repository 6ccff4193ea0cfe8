// The libraries that people draw with, and each end of the range of three.js.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build } from 'esbuild';
import { startBrowser } from './support/browser.js';
import { MIST, mist, render } from './support/brume.js';
import { assertNear, encoded } from './support/compare.js';
import { addLights, LAMPS } from './support/lamps.js';

const { openPage, openStage } = await startBrowser();
const levels = encoded((await render(MIST, 'panes')).color);

test('three.js\'s EffectComposer', async (t) => {
    const stage = await openStage(t, mist(), { scene: 'panes' });
    assertNear(t, await stage.evaluate(async ({ renderer, fog, scene, camera, readCanvas }) => {
        const { BrumePass } = await import('brume-three/composer');
        const { EffectComposer } = await import('three/addons/postprocessing/EffectComposer.js');
        const { OutputPass } = await import('three/addons/postprocessing/OutputPass.js');
        const composer = new EffectComposer(renderer);
        composer.addPass(new BrumePass(fog, scene, camera));
        composer.addPass(new OutputPass());
        composer.render();
        return readCanvas();
    }), levels, 0.005);
});

test('postprocessing\'s, whose later effects get the depth', async (t) => {
    const stage = await openStage(t, mist(), { scene: 'panes' });
    const [color, depth, plainDepth] = await stage.evaluate(async (it) => {
        const { THREE, renderer, fog, scene, camera, readCanvas } = it;
        const { BrumePass } = await import('brume-three/postprocessing');
        const { DepthEffect, EffectComposer, EffectPass, RenderPass, ToneMappingEffect,
            ToneMappingMode } = await import('postprocessing');
        /** @type {(first: import('postprocessing').Pass, last: import('postprocessing').Effect) =>
         *     number[]} */
        function compose(first, last) {
            const composer = new EffectComposer(renderer, { frameBufferType: THREE.HalfFloatType });
            composer.addPass(first);
            composer.addPass(new EffectPass(camera, last));
            composer.render();
            return readCanvas();
        }
        const linear = new ToneMappingEffect({ mode: ToneMappingMode.LINEAR });
        const color = compose(new BrumePass(fog, scene, camera), linear);
        // So that the depths spread over the levels.
        Object.assign(camera, { near: 10 }).updateProjectionMatrix();
        return [color, ...[new BrumePass(fog, scene, camera), new RenderPass(scene, camera)]
            .map((pass) => compose(pass, new DepthEffect({ inverted: true })))];
    });
    assertNear(t, color, levels, 0.005);
    assertNear(t, depth, plainDepth, 0.001);
});

test('a half-float output gets no dither in its linear light', async (t) => {
    const stage = await openStage(t,
        { layers: [{ model: 'uniform', density: 100, color: [0.002, 0.002, 0.002] }] },
        { renderer: { outputBufferType: 1016 } }); // HalfFloatType
    const picture = await stage.evaluate(({ THREE, renderer, fog, scene, camera, readCanvas }) => {
        renderer.toneMapping = THREE.LinearToneMapping;
        fog.render(scene, camera);
        return readCanvas();
    });
    assert.deepEqual([...new Set(picture)], encoded([0.002]).map(Math.round));
});

test('React Three Fiber, with an EffectComposer and without', async (t) => {
    await build({ entryPoints: ['tests/page/fiber.js'], outfile: 'fiber.js', bundle: true,
        format: 'esm', logLevel: 'error' });
    const page = await openPage(t);
    const pictures = await page.evaluate(async ({ url, preset }) => {
        /** @type {typeof import('./page/fiber.js')} */
        const { drawEach } = await import(url);
        return drawEach(preset);
    }, { url: '/fiber.js', preset: mist() });
    const clear = encoded((await render({ ...MIST, 'fog.model': 'off' }, 'panes')).color);
    assertNear(t, pictures.alone, levels, 0.005, 'alone');
    assertNear(t, pictures.composed, levels, 0.005, 'composed');
    assertNear(t, pictures.removed, clear, 0.005, 'removed');
});

const LIT = { ...MIST, ...LAMPS, 'fog.height': 20, 'sun.shadows': 'on', 'lamps.shadows': 'on' };

for (const three of /** @type {const} */ (['three-oldest', 'three-newest'])) {
    test(`${three} draws shafts, lamps and transparent panes`, async (t) => {
        const stage = await openStage(t, mist({ plane: [0, 1, 0, -20] }),
            { shadows: 'PCFShadowMap' }, { three });
        await stage.evaluate(addLights, true);
        const picture = await stage.evaluate(({ THREE, addScreen, draw }) => {
            addScreen(new THREE.MeshLambertMaterial({ transparent: true, opacity: 0 }), 1);
            return draw();
        });
        assertNear(t, picture, (await render(LIT)).color, 0.03);
    });
}

test('an older three.js is refused by name', async (t) => {
    const page = await openPage(t, {});
    await page.route('**/three.module.js', (route) => route.fulfill({
        contentType: 'text/javascript',
        body: 'export * from "./three.core.js"; export const REVISION = "181";',
    }));
    await assert.rejects(page.evaluate(async () =>
        (await import('brume-three')).BrumeFog.load(/** @type {never} */ ({}), {})),
    /three.js 0.182 or later is needed, and this is 0.181/);
});

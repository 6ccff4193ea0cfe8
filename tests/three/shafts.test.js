// Shafts from each kind of three.js's shadow maps.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startBrowser } from './support/browser.js';
import { MIST, mist, render } from './support/brume.js';
import { assertNear, relativeError } from './support/compare.js';

const { openStage } = await startBrowser();
const shafts = await render({ ...MIST, 'sun.shadows': 'on', 'sun.shaft_samples': 256 });
const none = await render(MIST);

/** @type {Record<string, import('./page/stage.js').Setup>} */
const SETUPS = {
    'a basic map, and reversed depth':
        { shadows: 'BasicShadowMap', renderer: { reversedDepthBuffer: true } },
    'a variance map': { shadows: 'VSMShadowMap' },
    'cascades, and logarithmic depth':
        { shadows: 'PCFShadowMap', cascades: true, renderer: { logarithmicDepthBuffer: true } },
};

for (const [name, setup] of Object.entries(SETUPS)) {
    test(`shafts with ${name}`, async (t) => {
        assert(relativeError(none.inscatter, shafts.inscatter) > 0.08, 'the scene has no shafts');
        const stage = await openStage(t, mist(), setup);
        const { inscatter } = await stage.evaluate((it) => it.split());
        assertNear(t, inscatter, shafts.inscatter, 0.02);
    });
}

test('shafts come and go with castShadow', async (t) => {
    const stage = await openStage(t, mist(), { shadows: 'PCFShadowMap' });
    for (const isOn of [false, true, false]) {
        const { inscatter } = await stage.evaluate((it, isOn) => {
            it.sun.castShadow = isOn;
            return it.split();
        }, isOn);
        assertNear(t, inscatter, (isOn ? shafts : none).inscatter, 0.02);
    }
});

test('shafts a million units from the origin', async (t) => {
    const stage =
        await openStage(t, mist({ plane: [0, 1, 0, -1e6 - 10] }), { shadows: 'PCFShadowMap' });
    const { inscatter } = await stage.evaluate(({ scene, camera, sun, split }) => {
        if ('target' in sun) scene.add(sun.target);
        for (const object of [scene, camera]) object.position.addScalar(1e6);
        return split();
    });
    assertNear(t, inscatter, shafts.inscatter, 0.02);
});

test('shafts before transparent materials', async (t) => {
    const stage = await openStage(t, mist(), { shadows: 'PCFShadowMap' });
    const picture = await stage.evaluate(({ THREE, scene, draw }) => {
        scene.traverse((object) => {
            if (object instanceof THREE.Mesh) object.material.transparent = true;
        });
        return draw();
    });
    assertNear(t, picture, shafts.color, 0.03);
});

// A mirror shows the fog from itself on. The expected light follows from `brume probe`.
import { test } from 'node:test';
import { EYE } from './page/view.js';
import { startBrowser } from './support/browser.js';
import { assertNear, middle } from './support/compare.js';
import { layOutMirror, MIRROR, mirrored } from './support/mirror.js';
import { fogged, point, PRESET } from './support/unlit.js';

const { openStage } = await startBrowser();

for (const transparent of [false, true]) {
    test(`a Reflector, with ${transparent ? 'a transparent' : 'an opaque'} wall`, async (t) => {
        const stage = await openStage(t, PRESET);
        const mirror = await stage.evaluateHandle(async ({ THREE }) => {
            const { Reflector } = await import('three/addons/objects/Reflector.js');
            // Its overlay of this grey changes nothing.
            const color = new THREE.Color(0.5, 0.5, 0.5);
            return new Reflector(new THREE.PlaneGeometry(4, 4),
                { color, textureWidth: 64, textureHeight: 64, multisample: 0 });
        });
        await stage.evaluate(layOutMirror, { ...MIRROR, mirror, transparent });
        assertNear(t, middle(await stage.evaluate((it) => it.draw())), mirrored.map(fogged), 0.005);
    });
}

test('Water', async (t) => {
    const stage = await openStage(t, PRESET);
    const mirror = await stage.evaluateHandle(async ({ THREE }) => {
        const { Water } = await import('three/addons/objects/Water.js');
        const waterNormals = new THREE.DataTexture(
            new Float32Array([0.5, 0.5, 1, 1]), 1, 1, THREE.RGBAFormat, THREE.FloatType);
        waterNormals.needsUpdate = true;
        return new Water(new THREE.PlaneGeometry(4, 4),
            { waterNormals, sunColor: 0, waterColor: 0, textureWidth: 64, textureHeight: 64 });
    });
    await stage.evaluate(layOutMirror, { ...MIRROR, mirror, transparent: false });
    // Schlick's formula, for which Water takes its normal as straight up.
    const reflectance = 0.02 + 0.98 * (1 - (EYE[1] - point[1]) / 20) ** 5;
    assertNear(t, middle(await stage.evaluate((it) => it.draw())),
        mirrored.map((light) => reflectance * light).map(fogged), 0.005);
});

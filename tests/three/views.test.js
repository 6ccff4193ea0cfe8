// Kinds of depth, of camera and of target.
import { test } from 'node:test';
import { FOV } from './page/view.js';
import { startBrowser } from './support/browser.js';
import { MIST, mist, render } from './support/brume.js';
import { assertNear, encoded } from './support/compare.js';

const { openStage } = await startBrowser();
// With the panes, both the opaque and the transparent ways of finding a distance are tried.
const perspective = await render(MIST, 'panes');
const orthographic = await render({ ...MIST, 'camera.ortho_height': 24 }, 'panes');

const DEPTHS = {
    ordinary: {},
    logarithmic: { logarithmicDepthBuffer: true },
    reversed: { reversedDepthBuffer: true },
};

for (const [name, renderer] of Object.entries(DEPTHS)) {
    for (const orthoHeight of [0, 24]) {
        test(`${name} depth, ${orthoHeight ? 'orthographic' : 'in perspective'}`, async (t) => {
            const stage = await openStage(t, mist(), { scene: 'panes', renderer, orthoHeight });
            const { color } = orthoHeight ? orthographic : perspective;
            assertNear(t, await stage.evaluate((it) => it.draw()), color, 0.002);
        });
    }
}

test('logarithmic depth from a micron to a billion units', async (t) => {
    const stage = await openStage(t, mist(), { scene: 'panes', renderer: DEPTHS.logarithmic });
    assertNear(t, await stage.evaluate(({ camera, draw }) => {
        Object.assign(camera, { near: 1e-6, far: 1e9 }).updateProjectionMatrix();
        return draw();
    }), perspective.color, 0.002);
});

test('multisampled outlines, and fewer rays than pixels', async (t) => {
    // Slanting outlines, deep in the fog. With one sample they are 0.7% off.
    const { color } = await render({
        ...MIST, 'fog.height': 40, 'fog.density': 0.02, 'camera.up': [0.2, 1, 0],
        'image.samples': 64,
    });
    const stage = await openStage(t, mist({ plane: [0, 1, 0, -40], density: 0.02 }),
        { renderer: { antialias: true } });
    await stage.evaluate(({ camera }) => {
        camera.up.set(0.2, 1, 0);
        camera.lookAt(0, 5, 0);
    });
    assertNear(t, await stage.evaluate((it) => it.draw()), color, 0.005);
    await stage.evaluate(({ fog }) => { fog.resolution = 0.5; });
    assertNear(t, await stage.evaluate((it) => it.draw()), color, 0.015);
});

test('a viewport of the canvas gets sRGB, and the rest is left alone', async (t) => {
    const stage = await openStage(t, mist(), { scene: 'panes' });
    const { inside, outside } = await stage.evaluate(({ renderer, fog, scene, camera }) => {
        const gl = renderer.getContext(), { width, height } = renderer.domElement;
        fog.render(scene, camera);
        renderer.setSize(2 * width, height);
        renderer.setClearColor(0x00ff00);
        renderer.clear();
        renderer.setViewport(width, 0, width, height);
        fog.render(scene, camera);
        /** @param {number} x */
        const read = (x) => Array.from({ length: height }, (_, y) => {
            const row = new Uint8Array(4 * width);
            gl.readPixels(x, height - 1 - y, width, 1, gl.RGBA, gl.UNSIGNED_BYTE, row);
            return [...row].filter((_, i) => i % 4 < 3);
        }).flat();
        return { inside: read(width), outside: read(0) };
    });
    assertNear(t, inside, encoded(perspective.color), 0.005);
    assertNear(t, outside, outside.map((_, i) => i % 3 === 1 ? 255 : 0), 0);
});

test('each view of an ArrayCamera, with samples, as Oculus Browser', async (t) => {
    const stage = await openStage(t, mist(), { scene: 'panes', options: { samples: 4 } },
        { userAgent: 'Mozilla/5.0 (X11; Linux x86_64; Quest 3) OculusBrowser/35.0' });
    const pictures = await stage.evaluate((it) => {
        const { THREE, renderer, fog, scene, camera, readCanvas } = it;
        const { width, height } = renderer.domElement, other = camera.clone();
        other.position.y = 12;
        other.lookAt(0, 5, 0);
        const views = /** @type {import('three').PerspectiveCamera[]} */ ([camera, other]);
        renderer.setSize(2 * width, height);
        // Each takes its turn on the left, which is what is read.
        return [0, 1].map((left) => {
            views.forEach((view, i) => {
                view.viewport = new THREE.Vector4(i === left ? 0 : width, 0, width, height);
                view.updateMatrixWorld();
            });
            fog.render(scene, new THREE.ArrayCamera(views));
            return readCanvas();
        });
    });
    const higher = await render({ ...MIST, 'camera.eye': [3, 12, 32] }, 'panes');
    assertNear(t, pictures[0], encoded(perspective.color), 0.01);
    assertNear(t, pictures[1], encoded(higher.color), 0.01);
});

test('an emulated headset, whose wearer is carried by a rig', async (t) => {
    const stage = await openStage(t, mist(), { scene: 'panes' });
    const picture = await stage.evaluate(async (it, fov) => {
        const { THREE, renderer, fog, scene, camera, readCanvas } = it;
        const { XRDevice, metaQuest3 } = await import('iwer');
        const { width, height } = renderer.domElement;
        Object.assign(window, { innerWidth: 2 * width, innerHeight: height });
        const device = new XRDevice(metaQuest3, { stereoEnabled: true, ipd: 1e-4 });
        device.fovy = THREE.MathUtils.degToRad(fov);
        device.position.set(0, 0, 0);
        device.installRuntime({ forceInstall: true });
        const head = new THREE.PerspectiveCamera(), rig = new THREE.Group().add(head);
        camera.updateMatrix();
        scene.add(rig);
        rig.applyMatrix4(camera.matrix);
        document.body.append(renderer.domElement);
        renderer.xr.enabled = true;
        const session = await navigator.xr?.requestSession('immersive-vr',
            { requiredFeatures: ['local-floor'] });
        await renderer.xr.setSession(session ?? null);
        return new Promise((drawn) => renderer.setAnimationLoop((_, frame) => {
            if (!frame) return;
            fog.render(scene, head);
            drawn(readCanvas());
            renderer.setAnimationLoop(null);
        }));
    }, FOV);
    assertNear(t, picture, encoded(perspective.color), 0.01);
});

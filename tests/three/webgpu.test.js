// The same fog on a WebGPURenderer, within the same limits. Its shaders take long to build here, so
// each page is put to several uses.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FOV, HEIGHT, WIDTH } from './page/view.js';
import { startBrowser, WEBGPU } from './support/browser.js';
import { CARRIED, exportPreset, MIST, mist, probe, render } from './support/brume.js';
import { assertNear, assertSameFog, middle } from './support/compare.js';
import { assertSameGlow, SIGNS_BY_DAY } from './support/glow.js';
import { addLights, night, SHADOWED } from './support/lamps.js';
import { layOutMirror, MIRROR, mirrored } from './support/mirror.js';
import { follow, recipeFor } from './support/recipes.js';
import { DISTANCE, fogged, forward, KEYS, PAINT, point, PRESET } from './support/unlit.js';

const { openGpuStage } = await startBrowser(WEBGPU);
const panes = await render(MIST, 'panes');
const shafts = await render({ ...MIST, 'sun.shadows': 'on', 'sun.shaft_samples': 256 });

test('transparent panes, live settings, and a node for post-processing', async (t) => {
    const stage = await openGpuStage(t, mist(), { scene: 'panes' });
    const pictures = await stage.evaluate(async (it) => {
        const { THREE, TSL, renderer, fog, scene, camera, draw } = it;
        const { brumePass } = await import('brume-three/webgpu');
        /** @param {import('three/webgpu').Node} node */
        function show(node) {
            const pipeline = new THREE.RenderPipeline(renderer, node);
            pipeline.outputColorTransform = false;
            return draw(() => pipeline.render());
        }
        await fog.compileAsync(scene, camera);
        if (renderer.getRenderTarget()) throw new Error('compileAsync has left its own target');
        const plain = await draw(), pass = brumePass(fog, scene, camera);
        const passed = await show(pass);
        const [depth, plainDepth] = [await show(TSL.vec4(pass.getViewZNode().negate())),
            await show(TSL.vec4(TSL.pass(scene, camera).getViewZNode().negate()))];
        const several = brumePass(fog, scene, camera)
            .setMRT(TSL.mrt({ output: TSL.output, normal: TSL.normalView }));
        several.getTexture('normal');
        const withNormals = await show(several);
        Object.assign(fog.settings.layers?.[0] ?? {}, { plane: [0, 1, 0, -4], density: 0.1 });
        const lower = await draw();
        Object.assign(fog.settings.layers?.[0] ?? {}, { model: 'linear' });
        return { plain, passed, depth, plainDepth, withNormals, lower, linear: await draw() };
    });
    for (const name of /** @type {const} */ (['plain', 'passed', 'withNormals']))
        assertNear(t, pictures[name], panes.color, 0.002, name);
    assertNear(t, pictures.depth, pictures.plainDepth, 0.001, 'depth');
    const keys = { ...MIST, 'fog.height': 4, 'fog.density': 0.1 };
    assertNear(t, pictures.lower, (await render(keys, 'panes')).color, 0.005, 'lower');
    assertNear(t, pictures.linear,
        (await render({ ...keys, 'fog.model': 'linear' }, 'panes')).color, 0.005, 'linear');
});

test('the manual\'s bloom and depth of field', async (t) => {
    const stage = await openGpuStage(t, mist(), { scene: 'panes' });
    const { url } = await recipeFor('brume-three/webgpu');
    const picture = await stage.evaluate(async ({ THREE, renderer, draw }, step) => {
        renderer.outputColorSpace = THREE.LinearSRGBColorSpace;
        // The depth of field learns its size in the first frame.
        await draw(step);
        return draw(step);
    }, await stage.evaluateHandle(follow, url));
    // The effects change it a little.
    assertNear(t, picture, panes.color, 0.05);
});

test('an orthographic camera, and each view of an ArrayCamera', async (t) => {
    const stage = await openGpuStage(t, mist(), { scene: 'panes', orthoHeight: 24 });
    const [flat, halves] = await stage.evaluate(async (it, { FOV, WIDTH, HEIGHT }) => {
        const { THREE, fog, scene, camera, draw } = it, flat = await draw();
        const cameras = [0, HEIGHT / 2].map((top) => {
            const half = new THREE.PerspectiveCamera(FOV, 1, 0.5, 500);
            half.position.copy(camera.position);
            half.quaternion.copy(camera.quaternion);
            half.setViewOffset(WIDTH, HEIGHT, 0, top, WIDTH, HEIGHT / 2);
            half.viewport = new THREE.Vector4(0, top, WIDTH, HEIGHT / 2);
            half.updateMatrixWorld();
            return half;
        });
        return [flat, await draw(() => fog.render(scene, new THREE.ArrayCamera(cameras)))];
    }, { FOV, WIDTH, HEIGHT });
    const { color } = await render({ ...MIST, 'camera.ortho_height': 24 }, 'panes');
    assertNear(t, flat, color, 0.002);
    assertNear(t, halves, panes.color, 0.002);
});

/** @typedef {import('./page/world.js').Setup} Setup */
/** @type {Record<string, [Setup, import('./support/browser.js').Visit?]>} */
const SHAFTS = {
    'cascades, and logarithmic depth': [
        { shadows: 'PCFShadowMap', cascades: true, renderer: { logarithmicDepthBuffer: true } },
    ],
    'a variance map, reversed depth and samples, on the newest three.js': [
        { shadows: 'VSMShadowMap', renderer: { reversedDepthBuffer: true, antialias: true } },
        { three: 'three-newest' },
    ],
};

for (const [name, [setup, visit]] of Object.entries(SHAFTS)) {
    test(`shafts with ${name}`, async (t) => {
        const stage = await openGpuStage(t, mist(), setup, visit);
        assertNear(t, (await stage.evaluate((it) => it.split())).inscatter, shafts.inscatter, 0.02);
    });
}

test('a look with wisps, two layers, every bounce and shafts', async (t) => {
    const keys = { preset: 'sunrise', ...CARRIED };
    const stage = await openGpuStage(t, await exportPreset(keys), { shadows: 'PCFShadowMap' });
    assertSameFog(t, await stage.evaluate((it) => it.split()), await render(keys), 0.03);
});

test('surfaces glow, among droplets that follow a hill', async (t) => {
    const preset = await exportPreset(SIGNS_BY_DAY, 'signs');
    const stage = await openGpuStage(t, preset, { scene: 'signs' });
    await assertSameGlow(t, await stage.evaluate((it) => it.draw()), SIGNS_BY_DAY, 0.03);
});

test('lights glow, with their shadows', async (t) => {
    const stage = await openGpuStage(t, night());
    await stage.evaluate(addLights, true);
    const { inscatter } = await render(SHADOWED);
    assertNear(t, (await stage.evaluate((it) => it.split())).inscatter, inscatter, 0.05);
});

test('dimmed lights, fog: false, glass and a mirror', async (t) => {
    const toSun = [0, 0.6, 0.8], offset = [6, 3, 8], far = Math.hypot(...offset);
    const place = point.map((value, i) => value + offset[i]);
    const stage = await openGpuStage(t, { ...PRESET, sun_direction: [0, 0.6, 0.8] });
    const [lit, clear, glass] = await stage.evaluate(async (it, given) => {
        const { THREE, addScreen, scene, draw } = it;
        const light = new THREE.PointLight(0xffffff, 300);
        const screen = addScreen(new THREE.MeshLambertMaterial(), given.DISTANCE);
        light.position.fromArray(given.place);
        scene.add(light);
        const lit = await draw();
        screen.material =
            new THREE.MeshBasicMaterial({ color: new THREE.Color(...given.PAINT), fog: false });
        const clear = await draw();
        scene.remove(light);
        screen.material = new THREE.MeshPhysicalMaterial({ transmission: 1, roughness: 0, ior: 1 });
        const glass = await draw();
        scene.remove(screen);
        return [lit, clear, glass];
    }, { DISTANCE, PAINT, place });
    /** @param {number[]} way */
    const facing = (way) => -way.reduce((sum, value, i) => sum + value * forward[i], 0);
    const sunlight = await probe(KEYS, point, point.map((value, i) => value + 1e3 * toSun[i]));
    const lamplight = await probe(KEYS, point, place);
    assertNear(t, middle(lit), [6, 4, 2].map((sun, c) => fogged((sun * sunlight[c] * facing(toSun) +
        300 * lamplight[c] * facing(offset) / far ** 3) / Math.PI, c)), 0.005, 'lit');
    assertNear(t, middle(clear), PAINT, 0.002, 'clear');
    assertNear(t, middle(glass), middle((await render(KEYS)).color), 0.01, 'glass');

    const mirror = await stage.evaluateHandle(({ THREE, TSL }) => {
        const colorNode = TSL.reflector();
        const material = new THREE.MeshBasicNodeMaterial({ colorNode, transparent: true });
        return new THREE.Mesh(new THREE.PlaneGeometry(4, 4), material).add(colorNode.target);
    });
    await stage.evaluate(layOutMirror, { ...MIRROR, mirror, transparent: true });
    assertNear(t, middle(await stage.evaluate((it) => it.draw())), mirrored.map(fogged), 0.005);
});

test('a renderer that has fallen back to WebGL2 is refused', async (t) => {
    const renderer = /** @type {object} */ ({ forceWebGL: true });
    await assert.rejects(openGpuStage(t, {}, { renderer }), /has fallen back to WebGL2/);
});

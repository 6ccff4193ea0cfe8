// Each way of blending, on a screen in the fog. The expected light follows from `brume probe`.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startBrowser } from './support/browser.js';
import { MIST, mist, probe, render } from './support/brume.js';
import { assertNear, middle } from './support/compare.js';
import { DISTANCE, fogged, forward, kept, KEYS, PAINT, point, PRESET } from './support/unlit.js';

const { openStage } = await startBrowser();

const ALPHA = 0.6;
const behind = middle((await render(KEYS)).color);
/** @type {(light: number, c: number) => number} */
const over = (light, c) => ALPHA * light + (1 - ALPHA) * behind[c];
const BLENDED = PAINT.map(fogged).map(over);

/** @type {Record<string, [import('three').MeshBasicMaterialParameters, number[]]>} */
const BLENDS = {
    'straight alpha': [{}, BLENDED],
    'premultiplied alpha': [{ premultipliedAlpha: true }, BLENDED],
    // 2 is AdditiveBlending.
    'adding': [{ blending: 2 }, PAINT.map((light, c) => behind[c] + ALPHA * light * kept[c])],
    'fog: false': [{ fog: false }, PAINT.map(over)],
};

for (const [name, [parameters, expected]] of Object.entries(BLENDS)) {
    test(`a transparent material with ${name}`, async (t) => {
        const stage = await openStage(t, PRESET);
        const picture = await stage.evaluate(({ THREE, addScreen, draw }, given) => {
            draw(); // so that it is new to a fog that has run
            const material = new THREE.MeshBasicMaterial(given.parameters);
            Object.assign(material, { transparent: true, opacity: given.ALPHA });
            material.color.fromArray(given.PAINT);
            addScreen(material, given.DISTANCE);
            return draw();
        }, { parameters: /** @type {object} */ (parameters), PAINT, ALPHA, DISTANCE });
        assertNear(t, middle(picture), expected, 0.005);
    });
}

test('sprites, points, shaders, hooks and clones', async (t) => {
    const stage = await openStage(t, PRESET);
    const pictures = await stage.evaluate((it, { PAINT, ALPHA, DISTANCE, point }) => {
        const { THREE, scene, addScreen, draw } = it;
        const alike = { transparent: true, opacity: ALPHA, color: new THREE.Color(...PAINT) };
        const paint = `gl_FragColor = vec4(${PAINT}, ${ALPHA});`;
        const plain = new THREE.MeshBasicMaterial(alike), hooked = plain.clone();
        hooked.color.set(0);
        const sprite = new THREE.Sprite(new THREE.SpriteMaterial(alike));
        sprite.position.fromArray(point);
        sprite.scale.setScalar(9);
        const points = new THREE.Points(
            new THREE.BufferGeometry().setFromPoints([sprite.position]),
            new THREE.PointsMaterial({ ...alike, size: 9 }));
        const shader = new THREE.ShaderMaterial(
            { transparent: true, fog: true, fragmentShader: `void main() { ${paint} }` });
        return [
            () => sprite, () => points, () => addScreen(shader, DISTANCE),
            () => addScreen(plain, DISTANCE), () => addScreen(plain.clone(), DISTANCE),
            () => {
                const screen = addScreen(hooked, DISTANCE);
                draw();
                hooked.onBeforeCompile = (it) => {
                    it.fragmentShader = it.fragmentShader.replace(/}\s*$/, `${paint} }`);
                };
                return screen;
            },
        ].map((create) => {
            const object = create();
            scene.add(object);
            const picture = draw();
            scene.remove(object);
            return picture;
        });
    }, { PAINT, ALPHA, DISTANCE, point });
    for (const picture of pictures) assertNear(t, middle(picture), BLENDED, 0.005);
});

test('an opaque material with fog: false stays clear', async (t) => {
    const stage = await openStage(t, PRESET, { renderer: { antialias: true } });
    const pictures = await stage.evaluate(({ THREE, addScreen, draw }, { PAINT, DISTANCE }) => {
        const color = new THREE.Color(...PAINT);
        const fragmentShader = `void main() { gl_FragColor = vec4(${PAINT}, 1.0); }`;
        const screen = addScreen(new THREE.MeshBasicMaterial({ color, fog: false }), DISTANCE + 2);
        const clear = draw();
        addScreen(new THREE.MeshBasicMaterial({ color }), DISTANCE).scale.setScalar(0.01);
        const hidden = draw();
        screen.translateZ(4).material = new THREE.ShaderMaterial({ fragmentShader });
        screen.material.userData.fog = false;
        return [clear, hidden, draw()];
    }, { PAINT, DISTANCE });
    assertNear(t, pictures.flatMap(middle), [...PAINT, ...PAINT.map(fogged), ...PAINT], 0.002);
});

test('glass tints what is behind it, but not the fog before it', async (t) => {
    const stage = await openStage(t, PRESET);
    const picture = await stage.evaluate(({ THREE, addScreen, draw }, { PAINT, DISTANCE }) => {
        const color = new THREE.Color(...PAINT);
        addScreen(new THREE.MeshPhysicalMaterial(
            { color, transmission: 1, roughness: 0, ior: 1 }), DISTANCE);
        return draw();
    }, { PAINT, DISTANCE });
    const before = [0, 0, 0].map(fogged);
    assertNear(t, middle(picture),
        PAINT.map((tint, c) => before[c] + tint * (behind[c] - before[c])), 0.01);
});

for (const cascades of [false, true]) {
    test(`the fog dims a ${cascades ? 'Sun' : 'Directional'}Light, and no other`, async (t) => {
        const toSun = [0, 0.6, 0.8], facing = -toSun[1] * forward[1] - toSun[2] * forward[2];
        const arrives = await probe(KEYS, point, point.map((value, i) => value + 1e3 * toSun[i]));
        const stage = await openStage(t, { ...PRESET, sun_direction: [0, 0.6, 0.8] }, { cascades });
        await stage.evaluate(({ THREE, addScreen, scene, camera }, DISTANCE) => {
            addScreen(new THREE.MeshLambertMaterial(), DISTANCE);
            const lamp = new THREE.DirectionalLight(0xffffff, 1);
            scene.add(lamp);
            camera.getWorldDirection(lamp.position).negate();
        }, DISTANCE);
        for (const dimSun of [true, false]) {
            await stage.evaluate(({ fog }, dimSun) => { fog.dimSun = dimSun; }, dimSun);
            const expected = [6, 4, 2].map((sun, c) =>
                fogged((1 + sun * facing * (dimSun ? arrives[c] : 1)) / Math.PI, c));
            assertNear(t, middle(await stage.evaluate((it) => it.draw())), expected, 0.005);
        }
    });
}

test('the renderer alone draws no fog, and dispose frees all', async (t) => {
    const stage = await openStage(t, PRESET, { scene: 'panes' });
    const { first, between, last, held } = await stage.evaluate((it) => {
        const { THREE, renderer, fog, addScreen, draw } = it;
        addScreen(new THREE.MeshPhysicalMaterial({ transmission: 1, roughness: 0 }), 20);
        const count = () => ({ ...renderer.info.memory, programs: renderer.info.programs?.length });
        const first = draw(renderer), before = count();
        draw();
        const between = draw(renderer);
        fog.dispose();
        return { first, between, last: draw(renderer), held: [before, count()] };
    });
    assertNear(t, between, first, 0);
    assertNear(t, last, first, 0);
    assert.deepEqual(held[1], held[0]);
});

test('two fogs share one scene', async (t) => {
    const stage = await openStage(t, mist(), { scene: 'panes' });
    const [own, other] = await stage.evaluate(async ({ BrumeFog, renderer, draw }, preset) => {
        const second = await BrumeFog.load(renderer, preset);
        draw();
        draw(second);
        return [draw(), draw(second)];
    }, PRESET);
    assertNear(t, own, (await render(MIST, 'panes')).color, 0.005);
    assertNear(t, other, (await render(KEYS, 'panes')).color, 0.005);
});

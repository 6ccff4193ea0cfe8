// The demo page, from the one command that serves it.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { after, test } from 'node:test';
import { launch, watchedPage } from './support/browser.js';

const server = spawn(`${process.env.BRUME_ROOT}/src/bindings/three/demo/run`, ['0'],
    { stdio: ['ignore', 'pipe', 'inherit'] });
after(() => server.kill());

async function readUrl() {
    for await (const line of createInterface(server.stdout)) {
        const url = /http:\/\/127\.0\.0\.1:\d+\//.exec(line);
        if (url) return url[0];
    }
    throw new Error('the demo was not served');
}
const url = await readUrl();

// The panel works without a picture, and so costs little to test there.
const blind = await launch(['--disable-webgl2', '--disable-gpu']);
after(() => blind.close());

/**
 * @param {import('node:test').TestContext} t
 * @param {import('playwright-core').Browser} browser
 * @param {{width: number, height: number}} viewport
 */
async function open(t, browser, viewport = { width: 800, height: 600 }, address = '') {
    // With less motion, it draws only when something changes.
    const page = await watchedPage(t, browser, { viewport, reducedMotion: 'reduce' });
    await page.goto(url + address);
    await page.getByText('Loading').waitFor({ state: 'hidden' });
    return page;
}

test('it says when WebGL2, WebGPU or a script is missing', async (t) => {
    const page = await open(t, blind), notice = page.locator('#notice');
    assert.match(await notice.innerText(), /needs WebGL2/);
    await page.addInitScript(() => Object.defineProperty(navigator, 'gpu', {}));
    await page.getByLabel('WebGPU').check();
    await notice.getByText('lacks WebGPU').waitFor();
    for (const script of ['panel.js', 'start.js']) {
        await page.route(`**/${script}`, (route) => route.fulfill({ status: 404 }));
        await page.reload();
        await notice.getByText('The demo failed').waitFor();
    }
});

test('a tuned look lasts through a reload, and is offered with the ten lines', async (t) => {
    const page = await open(t, blind, undefined, '#look=night&height=9999&sun=soon&model=soup');
    assert.equal(await page.locator('[name=height] + output').innerText(), '70 m');
    await page.getByLabel('Density').fill('12');
    await page.getByLabel('constant').click();
    await page.keyboard.press('2');
    await page.keyboard.press('Space');
    assert.match(await page.getByRole('button', { pressed: true }).innerText(), /Wind:\s+on/);
    await page.reload();
    await page.getByText('Use this fog').click();

    const link = await page.getByText('this preset').getAttribute('href');
    const { name, layers: [mist] } = await (await fetch(link ?? '')).json();
    assert.deepEqual([name, mist.model, mist.density, mist.plane[3]],
        ['Lamps under the moon', 'linear', 0.012, -70]);
    const manual = await readFile(`${process.env.BRUME_ROOT}/docs/three.md`, 'utf8');
    assert(manual.includes(await page.locator('pre').innerText()));
});

test('on a phone, the controls fit a finger and cover none of the picture', async (t) => {
    const page = await open(t, blind, { width: 390, height: 800 });
    const [canvas, panel, slider] = await Promise.all(['canvas', '#panel', '[name=height]']
        .map((selector) => page.locator(selector).boundingBox()));
    assert(canvas && panel && slider);
    assert(slider.height >= 44 && canvas.height >= 400 && panel.y >= canvas.height);
});

test('the eye comes to rest on the land, and goes home', async (t) => {
    const page = await open(t, blind);
    const orbit = await page.evaluateHandle(async (url) =>
        (await import(url)).createOrbit(document.querySelector('canvas'), () => 90, false),
    './orbit.js');
    const pose = () => orbit.evaluate(({ controls, camera }) => {
        const before = [...camera.position, ...camera.quaternion];
        controls.update();
        return [before, [...camera.position, ...camera.quaternion]]
            .map((numbers) => numbers.map((each) => Math.round(1e6 * each) + 0));
    });
    const [home] = await pose();
    await page.mouse.move(100, 300);
    await page.mouse.down();
    await page.mouse.move(120, 250);
    await page.mouse.up();
    const [landed, next] = await pose();
    assert.equal(landed[1], 90e6);
    assert.deepEqual(next, landed);
    await orbit.evaluate(({ reset }) => reset());
    assert.deepEqual((await pose())[0], home);
});

test('a slider and a drag each change the picture, and a lost context is told of', async (t) => {
    const browser = await launch(), page = await open(t, browser, { width: 320, height: 240 });
    t.after(() => browser.close());
    const notice = page.locator('#notice');
    assert(await notice.isHidden(), await notice.innerText());
    async function look() {
        await page.evaluate(() => new Promise(requestAnimationFrame));
        return page.screenshot({ clip: { x: 0, y: 0, width: 320, height: 130 } });
    }
    let last = await look();
    assert(last.equals(await look()), 'the picture changes by itself');
    for (const [name, act] of Object.entries({
        slider: () => page.getByLabel('Height').fill('70'),
        async drag() {
            await page.mouse.move(100, 70);
            await page.mouse.down();
            await page.mouse.move(140, 70);
        },
    })) {
        await act();
        const now = await look();
        assert(!now.equals(last), `the ${name} did nothing`);
        last = now;
    }
    const loser = await page.evaluateHandle(() => {
        // No frame follows, which would compile everything again.
        window.requestAnimationFrame = () => 0;
        const gl = document.querySelector('canvas')?.getContext('webgl2');
        return gl?.getExtension('WEBGL_lose_context');
    });
    await loser.evaluate((it) => it?.loseContext());
    await notice.getByText('has reset WebGL').waitFor();
    await loser.evaluate((it) => it?.restoreContext());
    await notice.waitFor({ state: 'hidden' });
});

// Chromium, on Mesa's software OpenGL, which builds shaders much faster than its own.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { after } from 'node:test';
import { chromium } from 'playwright-core';
import { serve } from './server.js';

const MESA = ['--enable-gpu', '--ignore-gpu-blocklist', '--use-gl=angle', '--use-angle=gl-egl',
    '--disable-gpu-watchdog'];

// WebGPU has only Chromium's own driver.
export const WEBGPU = ['--enable-unsafe-webgpu', '--enable-features=Vulkan',
    '--use-vulkan=swiftshader', '--use-angle=swiftshader', '--use-webgpu-adapter=swiftshader',
    '--disable-gpu-watchdog'];

/** @param {string[]} flags */
export function launch(flags = MESA) {
    const executablePath = process.env.CHROMIUM ?? process.env.PATH?.split(delimiter)
        .map((folder) => join(folder, 'chromium')).find(existsSync);
    assert(executablePath, 'There is no chromium on the PATH. Install it, or set CHROMIUM.');
    return chromium.launch({ executablePath, args: flags,
        env: { ...process.env, EGL_PLATFORM: 'surfaceless', LIBGL_ALWAYS_SOFTWARE: '1' } });
}

/** @typedef {import('node:test').TestContext} Test */
/** @typedef {import('playwright-core').Page} Page */

/**
 * Fails the test if the page logs an error, or a warning such as WebGL's.
 * @param {Test} t
 * @param {Page} page
 */
function watch(t, page) {
    page.setDefaultTimeout(300_000);
    /** @type {string[]} */
    const complaints = [];
    /** @param {Error} error */
    const onError = (error) => complaints.push(error.message);
    /** @param {import('playwright-core').ConsoleMessage} message */
    function onMessage(message) {
        // React Three Fiber uses the Clock.
        const isExpected = /GPU stall due to ReadPixels|status of 404|THREE.Clock/
            .test(message.text());
        if (['error', 'warning'].includes(message.type()) && !isExpected)
            complaints.push(message.text());
    }
    page.on('pageerror', onError).on('console', onMessage);
    t.after(() => {
        page.off('pageerror', onError).off('console', onMessage);
        assert.deepEqual(complaints, []);
    });
}

/**
 * A page that lasts as long as the test.
 * @param {Test} t
 * @param {import('playwright-core').Browser} browser
 * @param {import('playwright-core').BrowserContextOptions} [options]
 */
export async function watchedPage(t, browser, options) {
    const page = await browser.newPage(options);
    t.after(() => page.close());
    watch(t, page);
    return page;
}

/**
 * Has `evaluate` bring its result back as JSON, which for a picture is five times as fast.
 * @template T
 * @param {import('playwright-core').JSHandle<T>} handle
 */
function hastened(handle) {
    /** @param {Parameters<typeof handle.evaluateHandle>} given */
    async function evaluate(...given) {
        const result = await handle.evaluateHandle(...given);
        const text = await result.evaluate((value) => JSON.stringify([value ?? 0]));
        assert.doesNotMatch(text, /[[,]null/, 'a number is not finite');
        return JSON.parse(text)[0];
    }
    return /** @type {typeof handle} */ (Object.assign(handle, { evaluate }));
}

/**
 * @typedef {object} Visit
 * @property {'three-oldest' | 'three-newest'} [three] the package that stands in for three
 * @property {string} [userAgent]
 */

/**
 * @template Stage
 * @typedef {(t: Test, preset: import('brume-three').Settings | string,
 *     setup?: import('../page/world.js').Setup, visit?: Visit) =>
 *     Promise<import('playwright-core').JSHandle<Stage>>} Opener
 */

/** Serves the working folder, to a browser that lasts as long as the file's tests. */
export async function startBrowser(flags = MESA) {
    const [server, browser] = await Promise.all([serve({ '/': '.' }, 0), launch(flags)]);
    // Loading it again costs much less than a new one.
    const usual = await browser.newPage();
    after(async () => {
        await browser.close();
        server.close();
    });

    /**
     * Without a visit, it is the page that the tests share.
     * @param {Test} t
     * @param {Visit} [visit]
     */
    async function openPage(t, visit, file = '') {
        const page = visit ? await watchedPage(t, browser, { userAgent: visit.userAgent }) : usual;
        if (!visit) watch(t, page);
        if (visit?.three) {
            await page.route('**/node_modules/three/**', (route) => route.continue(
                { url: route.request().url().replace('/three/', `/${visit.three}/`) }));
        }
        await page.goto(`${server.url}tests/page/${file}`);
        return page;
    }

    /** @type {(file: string, module: string) => Opener<never>} */
    const opener = (file, module) => async (t, preset, setup = {}, visit = undefined) => {
        const page = await openPage(t, visit, file);
        const stage = await page.evaluateHandle(
            async ({ url, preset, setup }) => (await import(url)).createStage(preset, setup),
            { url: `/tests/page/${module}`, preset, setup: /** @type {object} */ (setup) });
        return /** @type {never} */ (hastened(stage));
    };
    return {
        openPage,
        /** @type {Opener<import('../page/stage.js').Stage>} */
        openStage: opener('', 'stage.js'),
        /** @type {Opener<import('../page/gpu_stage.js').Stage>} */
        openGpuStage: opener('webgpu.html', 'gpu_stage.js'),
    };
}

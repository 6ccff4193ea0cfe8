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

/**
 * A page that fails the test if it logs an error, or a warning such as WebGL's.
 * @param {import('node:test').TestContext} t
 * @param {import('playwright-core').Browser} browser
 * @param {import('playwright-core').BrowserContextOptions} [options]
 */
export async function watchedPage(t, browser, options) {
    const page = await browser.newPage(options);
    page.setDefaultTimeout(300_000);
    /** @type {string[]} */
    const complaints = [];
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => {
        // React Three Fiber uses the Clock.
        const isExpected = /GPU stall due to ReadPixels|status of 404|THREE.Clock/
            .test(message.text());
        if (['error', 'warning'].includes(message.type()) && !isExpected)
            complaints.push(message.text());
    });
    t.after(async () => {
        await page.close();
        assert.deepEqual(complaints, []);
    });
    return page;
}

/**
 * @typedef {object} Visit
 * @property {'three-oldest' | 'three-newest'} [three] the package that stands in for three
 * @property {string} [userAgent]
 */

/** Serves the working folder, to a browser that lasts as long as the file's tests. */
export async function startBrowser(flags = MESA) {
    const [server, browser] = await Promise.all([serve({ '/': '.' }, 0), launch(flags)]);
    after(async () => {
        await browser.close();
        server.close();
    });

    /**
     * @param {import('node:test').TestContext} t
     * @param {Visit} visit
     */
    async function openPage(t, { three, userAgent } = {}, file = '') {
        const page = await watchedPage(t, browser, { userAgent });
        if (three) {
            await page.route('**/node_modules/three/**', (route) => route.continue(
                { url: route.request().url().replace('/three/', `/${three}/`) }));
        }
        await page.goto(`${server.url}tests/page/${file}`);
        return page;
    }

    /**
     * @param {import('node:test').TestContext} t
     * @param {import('brume-three').Settings | string} preset
     * @param {import('../page/stage.js').Setup} setup
     * @param {Visit} visit
     */
    async function openStage(t, preset, setup = {}, visit = {}) {
        const page = await openPage(t, visit);
        return page.evaluateHandle(async ({ url, preset, setup }) => {
            /** @type {typeof import('../page/stage.js')} */
            const { createStage } = await import(url);
            return createStage(preset, setup);
        }, { url: '/tests/page/stage.js', preset, setup: /** @type {object} */ (setup) });
    }

    /**
     * @param {import('node:test').TestContext} t
     * @param {import('brume-three').Settings | string} preset
     * @param {import('../page/stage.js').Setup} setup
     * @param {Visit} visit
     */
    async function openGpuStage(t, preset, setup = {}, visit = {}) {
        const page = await openPage(t, visit, 'webgpu.html');
        return page.evaluateHandle(async ({ url, preset, setup }) => {
            /** @type {typeof import('../page/gpu_stage.js')} */
            const { createStage } = await import(url);
            return createStage(preset, setup);
        }, { url: '/tests/page/gpu_stage.js', preset, setup: /** @type {object} */ (setup) });
    }
    return { openPage, openStage, openGpuStage };
}

// The recipes of docs/three.md, as they stand there.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';

/**
 * Returns the URL and the lines of the first one that imports from this module.
 * @param {string} module
 */
export async function recipeFor(module) {
    const manual = await readFile(`${process.env.BRUME_ROOT}/docs/three.md`, 'utf8');
    const text = [...manual.matchAll(/```js\n(.*?)\n```/gs)].map(([, code]) => code)
        .find((code) => code.includes(`from '${module}';`));
    assert(text, `no recipe imports ${module}`);
    const file = `${randomUUID()}.js`;
    await writeFile(file, text);
    return { url: `/${file}`, lines: text.split('\n') };
}

/**
 * It runs in the page, and returns the recipe's loop, to be stepped by hand at brume's time of 0.
 * @param {Record<'renderer' | 'scene' | 'camera' | 'fog', object>} stage
 * @param {string} url
 */
export async function follow({ renderer, scene, camera, fog }, url) {
    /** @type {(milliseconds: number) => void} */
    let step = () => {};
    Object.assign(renderer, { setAnimationLoop: (/** @type {typeof step} */ loop) => step = loop });
    Object.assign(globalThis, { renderer, scene, camera, fog });
    await import(url);
    return () => step(0);
}

// Each renderer with its materials, or the reason why this browser cannot have it.
import { WebGLRenderer } from 'three';

/**
 * @typedef {object} Listener
 * @property {(text: string) => void} say
 * @property {() => void} restored
 */

/** @type {(canvas: HTMLCanvasElement, listener: Listener) => ReturnType<typeof openRenderer>} */
async function openWebGl(canvas, { say, restored }) {
    // The fog multisamples a target of its own, so the canvas needs neither samples nor depth.
    const context = canvas.getContext('webgl2', { alpha: false, antialias: false, depth: false });
    if (!context) return 'This demo needs WebGL2, which this browser lacks or has turned off.';
    const renderer = new WebGLRenderer({ canvas, context });
    canvas.addEventListener('webglcontextlost',
        () => say('The browser has reset WebGL. If the picture does not return, reload the page.'));
    canvas.addEventListener('webglcontextrestored', restored);
    return { renderer, materials: (await import('./scene/glsl.js')).materials };
}

/** @type {typeof openWebGl} */
async function openWebGpu(canvas, { say }) {
    if (!await navigator.gpu?.requestAdapter())
        return 'This browser lacks WebGPU, or has turned it off. Choose WebGL below.';
    const renderer = new (await import('three/webgpu')).WebGPURenderer({ canvas, alpha: false });
    renderer.onDeviceLost = () => say('The browser has reset WebGPU. Reload the page.');
    return { renderer, materials: (await import('./scene/tsl.js')).materials };
}

/**
 * @param {string} name
 * @param {HTMLCanvasElement} canvas
 * @param {Listener} listener
 * @returns {Promise<string | {renderer: WebGLRenderer | import('three/webgpu').WebGPURenderer,
 *     materials: import('./scene/valley.js').Materials}>}
 */
export function openRenderer(name, canvas, listener) {
    return (name === 'webgpu' ? openWebGpu : openWebGl)(canvas, listener);
}

// A three.js program that uses the package, and reads back its pixels.
import { BrumeFog, fitLook } from 'brume-three';
import * as THREE from 'three';
import { HEIGHT, WIDTH } from './view.js';
import { createWorld } from './world.js';

/** @typedef {import('./world.js').Setup} Setup */

/** @param {ArrayLike<number>} texels RGBA, with rows from the bottom */
function rowsFromTop(texels) {
    return Array.from({ length: 3 * WIDTH * HEIGHT }, (_, i) => {
        const pixel = Math.floor(i / 3), row = HEIGHT - 1 - Math.floor(pixel / WIDTH);
        return texels[4 * (row * WIDTH + pixel % WIDTH) + i % 3];
    });
}

/** @typedef {Awaited<ReturnType<typeof createStage>>} Stage */

/**
 * @param {Parameters<typeof BrumeFog.load>[1]} preset
 * @param {Setup} setup
 */
export async function createStage(preset, setup) {
    const renderer = new THREE.WebGLRenderer(setup.renderer);
    renderer.setSize(WIDTH, HEIGHT);
    renderer.shadowMap.enabled = true;
    renderer.shadowMap.type = THREE[setup.shadows ?? 'PCFShadowMap'];
    const { scene, camera, sun, addScreen } = await createWorld(setup);
    const fog = await BrumeFog.load(renderer, preset, { sun, ...setup.options });
    const target = new THREE.WebGLRenderTarget(WIDTH, HEIGHT, { type: THREE.FloatType });

    /**
     * Linear RGB, with rows from the top.
     * @param {Pick<BrumeFog, 'render'>} by
     */
    function draw(by = stage.fog) {
        renderer.setRenderTarget(target);
        by.render(scene, camera);
        const texels = new Float32Array(4 * WIDTH * HEIGHT);
        renderer.readRenderTargetPixels(target, 0, 0, WIDTH, HEIGHT, texels);
        return rowsFromTop(texels);
    }

    /** The canvas's levels, in the same order. */
    function readCanvas() {
        const gl = renderer.getContext(), texels = new Uint8Array(4 * WIDTH * HEIGHT);
        gl.readPixels(0, 0, WIDTH, HEIGHT, gl.RGBA, gl.UNSIGNED_BYTE, texels);
        return rowsFromTop(texels);
    }

    /** A black world shows the inscatter, and a white one adds the transmittance. */
    function split() {
        const { background } = scene;
        const [inscatter, white] = [0x000000, 0xffffff].map((color) => {
            scene.background = new THREE.Color(color);
            scene.overrideMaterial = new THREE.MeshBasicMaterial({ color });
            return draw();
        });
        Object.assign(scene, { background, overrideMaterial: null });
        return { inscatter, transmittance: white.map((value, i) => value - inscatter[i]) };
    }

    const stage = {
        THREE, BrumeFog, fitLook, renderer, scene, camera, sun, fog, target,
        draw, readCanvas, split, addScreen,
    };
    return stage;
}

// As stage.js, on a WebGPURenderer, whose pixels take a while to come back.
import { BrumeFog } from 'brume-three';
import * as TSL from 'three/tsl';
import * as THREE from 'three/webgpu';
import { HEIGHT, WIDTH } from './view.js';
import { createWorld } from './world.js';

/** @typedef {Awaited<ReturnType<typeof createStage>>} Stage */

/**
 * @param {Parameters<typeof BrumeFog.load>[1]} preset
 * @param {import('./world.js').Setup} setup
 */
export async function createStage(preset, setup) {
    const renderer = new THREE.WebGPURenderer(/** @type {object} */ (setup.renderer));
    renderer.setSize(WIDTH, HEIGHT);
    renderer.shadowMap.enabled = true;
    renderer.shadowMap.type = THREE[setup.shadows ?? 'PCFShadowMap'];
    const { scene, camera, sun, addScreen } = await createWorld(setup);
    if (setup.cascades) {
        const { SunLight } = await import('three/addons/lights/SunLight.js');
        SunLight.registerNode((await import('three/addons/lights/SunLightNode.js')).SunLightNode);
    }
    const fog = await BrumeFog.load(renderer, preset, { sun, ...setup.options });
    const target = new THREE.RenderTarget(WIDTH, HEIGHT, { type: THREE.HalfFloatType });

    /** Linear RGB, with rows from the top. */
    async function draw(render = () => fog.render(scene, camera)) {
        // three.js updates shadows and passes once in each of the browser's frames.
        await new Promise(requestAnimationFrame);
        renderer.setRenderTarget(target);
        render();
        const texels = await renderer.readRenderTargetPixelsAsync(target, 0, 0, WIDTH, HEIGHT);
        return Array.from(texels, THREE.DataUtils.fromHalfFloat).filter((_, i) => i % 4 < 3);
    }

    /** A black world shows the inscatter, and a white one adds the transmittance. */
    async function split() {
        const { background } = scene, pictures = [];
        for (const color of [0x000000, 0xffffff]) {
            scene.background = new THREE.Color(color);
            scene.overrideMaterial = new THREE.MeshBasicNodeMaterial({ color });
            pictures.push(await draw());
        }
        Object.assign(scene, { background, overrideMaterial: null });
        const [inscatter, white] = pictures;
        return { inscatter, transmittance: white.map((value, i) => value - inscatter[i]) };
    }

    return { THREE, TSL, renderer, scene, camera, sun, fog, draw, split, addScreen };
}

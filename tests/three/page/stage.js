// A three.js program that uses the package, and reads back its pixels.
import { BrumeFog, fitLook } from 'brume-three';
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { EYE, FOV, HEIGHT, SKY, TARGET, WIDTH } from './view.js';

/**
 * @typedef {object} Setup
 * @property {string} [scene] a file of scenes.py
 * @property {THREE.WebGLRendererParameters} [renderer]
 * @property {'PCFShadowMap' | 'BasicShadowMap' | 'VSMShadowMap'} [shadows]
 * @property {boolean} [cascades]
 * @property {number} [orthoHeight]
 * @property {import('brume-three').BrumeFogOptions} [options]
 */

/** @param {Setup} setup */
async function createSun({ cascades, shadows }) {
    // Older versions have no such file.
    const sun = cascades ? new (await import('three/addons/lights/SunLight.js')).SunLight()
        : new THREE.DirectionalLight();
    sun.position.set(0, 100, 0);
    sun.castShadow = shadows !== undefined;
    Object.assign(sun.shadow.camera, { left: -60, right: 60, bottom: -60, top: 60, far: 200 });
    sun.shadow.mapSize.set(1024, 1024);
    return sun;
}

/** @param {Setup} setup */
function createCamera({ orthoHeight }) {
    const y = (orthoHeight ?? 0) / 2, x = y * WIDTH / HEIGHT;
    const camera = y ? new THREE.OrthographicCamera(-x, x, y, -y, 0, 500)
        : new THREE.PerspectiveCamera(FOV, WIDTH / HEIGHT, 0.5, 500);
    camera.position.fromArray(EYE);
    camera.lookAt(new THREE.Vector3(...TARGET));
    return camera;
}

/** @param {ArrayLike<number>} texels RGBA, with rows from the bottom */
function rowsFromTop(texels) {
    return Array.from({ length: 3 * WIDTH * HEIGHT }, (_, i) => {
        const pixel = Math.floor(i / 3), row = HEIGHT - 1 - Math.floor(pixel / WIDTH);
        return texels[4 * (row * WIDTH + pixel % WIDTH) + i % 3];
    });
}

/** @param {string} name */
async function loadScene(name) {
    const scene = new THREE.Scene().add((await new GLTFLoader().loadAsync(`/${name}.glb`)).scene);
    scene.background = new THREE.Color().fromArray(SKY);
    scene.traverse((object) => {
        if (object instanceof THREE.Mesh) object.castShadow = !object.material.transparent;
    });
    return scene;
}

/**
 * @param {Parameters<typeof BrumeFog.load>[1]} preset
 * @param {Setup} setup
 */
export async function createStage(preset, setup) {
    const renderer = new THREE.WebGLRenderer(setup.renderer);
    renderer.setSize(WIDTH, HEIGHT);
    renderer.shadowMap.enabled = true;
    renderer.shadowMap.type = THREE[setup.shadows ?? 'PCFShadowMap'];
    const sun = await createSun(setup), camera = createCamera(setup);
    const scene = (await loadScene(setup.scene ?? 'colonnade')).add(sun);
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

    /**
     * Adds a square that faces the camera and fills its view.
     * @param {THREE.Material} material
     * @param {number} distance
     */
    function addScreen(material, distance) {
        const screen = new THREE.Mesh(new THREE.PlaneGeometry(200, 200), material);
        screen.position.copy(camera.position);
        screen.quaternion.copy(camera.quaternion);
        scene.add(screen.translateZ(-distance));
        return screen;
    }

    const stage = {
        THREE, BrumeFog, fitLook, renderer, scene, camera, sun, fog, target,
        draw, readCanvas, split, addScreen,
    };
    return stage;
}

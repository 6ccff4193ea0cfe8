// What both renderers draw.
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

/** @param {string} name */
async function loadScene(name) {
    const scene = new THREE.Scene().add((await new GLTFLoader().loadAsync(`/${name}.glb`)).scene);
    scene.background = new THREE.Color().fromArray(SKY);
    scene.traverse((object) => {
        if (object instanceof THREE.Mesh) object.castShadow = !object.material.transparent;
    });
    return scene;
}

/** @param {Setup} setup */
export async function createWorld(setup) {
    const sun = await createSun(setup), camera = createCamera(setup);
    const scene = (await loadScene(setup.scene ?? 'colonnade')).add(sun);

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

    return { scene, camera, sun, addScreen };
}

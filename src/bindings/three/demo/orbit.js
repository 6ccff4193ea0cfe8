// The camera, which orbits and stays out of the land, the trees and the walls.
import { MathUtils, PerspectiveCamera } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { EYE, TARGET } from './scene/valley.js';

const FOV = 42;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {(x: number, z: number) => number} floorAt
 * @param {boolean} glides
 */
export function createOrbit(canvas, floorAt, glides) {
    const camera = new PerspectiveCamera(FOV, 1, 2, 20000);
    camera.position.copy(EYE);
    const controls = new OrbitControls(camera, canvas);
    controls.target.copy(TARGET);
    Object.assign(controls,
        { minDistance: 40, maxDistance: 1500, maxTargetRadius: 800, enableDamping: glides });
    controls.update();
    controls.saveState();

    // The controls move the camera in their own events too, so this cannot wait for a frame.
    controls.addEventListener('change', () => {
        const { position } = camera;
        position.y = Math.max(position.y, floorAt(position.x, position.z));
        camera.lookAt(controls.target);
    });

    /** @param {number} aspect */
    function fit(aspect) {
        camera.aspect = aspect;
        // A tall screen sees as far to each side as a square one.
        const tangent = Math.tan(MathUtils.degToRad(FOV / 2)) / Math.min(aspect, 1);
        camera.fov = 2 * MathUtils.radToDeg(Math.atan(tangent));
        camera.updateProjectionMatrix();
    }

    function reset() {
        // This spends what is left of a glide.
        controls.enableDamping = false;
        controls.update();
        controls.reset();
        controls.enableDamping = glides;
    }
    return { camera, controls, fit, reset };
}

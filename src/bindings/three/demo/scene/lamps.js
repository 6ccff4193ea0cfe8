// The lights of the night. They are three.js's own, and the fog finds them in the scene.
import { Group, Mesh, MeshBasicMaterial, PointLight, SphereGeometry, SpotLight } from 'three';
import { CRAG, RAILS } from './land.js';

const FLAME = 0xffb066;

export function createLamps() {
    const lamps = new Group(), bulb = new SphereGeometry(0.9, 8, 6), glow = new MeshBasicMaterial();
    glow.color.set(FLAME).multiplyScalar(12);
    for (let x = -204; x <= 204; x += 102) {
        const lantern = new PointLight(FLAME, 3000).add(new Mesh(bulb, glow));
        lantern.position.set(x, RAILS + 8, 9);
        lamps.add(lantern);
    }
    const gate = new PointLight(FLAME, 5000);
    gate.position.set(CRAG.x + 8, CRAG.y + 8, CRAG.z + 42);

    // Down in the mist, from where it throws the piers' shadows toward the eye.
    const beacon = new SpotLight(FLAME, 50000, 0, 1.2, 0.5);
    beacon.position.set(-35, 45, -60);
    beacon.target.position.set(-35, 30, 100);
    beacon.castShadow = true;
    Object.assign(beacon.shadow, { autoUpdate: false, needsUpdate: true, normalBias: 0.5 });
    Object.assign(beacon.shadow.camera, { near: 5, far: 600 });

    const headlamp = new SpotLight(0xfff0d0, 1500000, 0, 0.16, 0.8);
    headlamp.position.set(-1, 3, 0);
    headlamp.add(headlamp.target).target.position.set(-100, 0, 0);
    return { lamps: lamps.add(gate, beacon, beacon.target), beacon, headlamp };
}

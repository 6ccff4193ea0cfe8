// The whole scene, and its lights.
import { BackSide, Color, DirectionalLight, HemisphereLight, MathUtils, Mesh, Scene, SphereGeometry,
    Vector3 } from 'three';
import { createCastle, createViaduct } from './buildings.js';
import { createLamps } from './lamps.js';
import { CRAG, createLand, groundAt, RAILS } from './land.js';
import { createTrain } from './train.js';
import { createTrees } from './trees.js';

/** @typedef {import('three').Material} Material */
/** @typedef {{sun: Vector3, sunlight: Vector3, skylight: Vector3}} SkyLight */
/**
 * @typedef {object} Materials those that differ between the renderers
 * @property {(color: number) => Material} stone
 * @property {() => Material} land
 * @property {() => Material} needles
 * @property {(light: SkyLight) => Material} sky
 */

export const EYE = new Vector3(-20, 122, 450), TARGET = new Vector3(15, 100, 0);

const DAWN = new Vector3(9.4, 4.2, 0.8), DAY = new Vector3(7.8, 6.3, 4.1);
const MOON = new Vector3(0.2, 0.3, 0.5), NIGHT_SKY = new Vector3(0.02, 0.035, 0.07);

function createSun() {
    const sun = new DirectionalLight();
    sun.position.set(0, 6000, 0);
    sun.castShadow = true;
    const { shadow } = sun;
    Object.assign(shadow.camera, { left: -2400, right: 2400, near: 100, far: 9000 });
    shadow.mapSize.set(4096, 4096);
    shadow.bias = -0.0001;
    shadow.normalBias = 0.5;
    shadow.autoUpdate = false;
    return sun;
}

/** @param {Material} material */
function createSky(material) {
    // It writes no depth, so the fog takes it as the sky. Drawn late, less of it is shaded.
    Object.assign(material, { side: BackSide, depthWrite: false });
    return Object.assign(new Mesh(new SphereGeometry(), material),
        { frustumCulled: false, renderOrder: 1 });
}

/**
 * The lowest that the eye may be. It has no steps, so the eye slides over things.
 * @type {(x: number, z: number, treetops: Vector3[]) => number}
 */
function floorAt(x, z, treetops) {
    /** @type {(height: number, away: number, radius: number) => number} */
    const over = (height, away, radius) => height + 4 - 1.5 * Math.max(away - radius, 0);
    let floor = Math.max(groundAt(x, z) + 10, over(RAILS + 10, Math.abs(z), 8),
        over(CRAG.y + 72, Math.hypot(x - CRAG.x, z - CRAG.z), 45));
    for (const top of treetops)
        floor = Math.max(floor, over(top.y, Math.sqrt((x - top.x) ** 2 + (z - top.z) ** 2), 8));
    return floor;
}

/** @param {Materials} materials */
export function createValley(materials) {
    const light = { sun: new Vector3(), sunlight: new Vector3(), skylight: new Vector3() };
    const sun = createSun(), steam = new Color(), { trees, tops } = createTrees(materials, EYE);
    const { train, cars, update: moveTrain } = createTrain();
    const { lamps, beacon, headlamp } = createLamps();
    const ambient = new HemisphereLight(new Color(0.38, 0.55, 0.85), new Color(0.36, 0.32, 0.3));
    // The bright side of the sky, which gives shaded walls their shape.
    const fill = new DirectionalLight(0xffd9b8);
    fill.position.set(-1, 0.35, 0.1);
    cars.add(headlamp);
    const scene = new Scene().add(sun, ambient, fill, lamps, createSky(materials.sky(light)), train,
        trees, createLand(materials), createViaduct(materials), createCastle(materials));

    /**
     * Lights the scene to suit the settings' sun, and gives that sun its colour.
     * @param {import('brume-three').Settings} settings
     * @param {boolean} isNight
     */
    function update(settings, isNight) {
        const toSun = new Vector3(...settings.sun_direction ?? []).normalize();
        if (!toSun.equals(light.sun)) {
            light.sun.copy(toSun);
            // A low sun sees the land edge on, so its map can be low, and sharp.
            const { camera } = sun.shadow;
            camera.bottom = -2400 * toSun.y;
            camera.top = 700 + 2400 * toSun.y;
            camera.updateProjectionMatrix();
            sun.shadow.needsUpdate = true;
        }
        light.sunlight.lerpVectors(DAWN, DAY, MathUtils.smoothstep(toSun.y, 0, 0.45));
        light.skylight.setScalar(1);
        if (isNight) {
            light.sunlight.copy(MOON);
            light.skylight.copy(NIGHT_SKY);
        }
        settings.sun_irradiance = light.sunlight.toArray();
        ambient.intensity = isNight ? 0.22 : 2.2;
        fill.intensity = isNight ? 0 : 0.8;
        lamps.visible = headlamp.visible = isNight;
        steam.setFromVector3(light.sunlight).multiplyScalar(0.15).addScalar(isNight ? 0.03 : 0.3);
        moveTrain(settings.time ?? 0, steam);
    }

    return {
        scene, sun, update,
        /** @type {(x: number, z: number) => number} */
        floorAt: (x, z) => floorAt(x, z, tops),
        /** For when the browser has lost them. */
        redrawShadows() { sun.shadow.needsUpdate = beacon.shadow.needsUpdate = true; },
    };
}

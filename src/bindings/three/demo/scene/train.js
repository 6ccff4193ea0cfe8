// A train on the viaduct. Its steam is transparent, so each puff is fogged at its own distance.
import { CylinderGeometry, DataTexture, Group, LinearFilter, MathUtils, MeshBasicMaterial,
    MeshLambertMaterial, Sprite, SpriteMaterial } from 'three';
import { block, join } from './buildings.js';
import { RAILS } from './land.js';
import { billows, createRandom } from './noise.js';

const SPEED = 7, RUN = 1500, PUFFS = 44, PUFF_LIFE = 15;

function createCars() {
    const boiler = new CylinderGeometry(1.3, 1.3, 9, 12).rotateZ(Math.PI / 2).translate(4, 3, 0);
    const iron = [boiler, block(1, 3, 0, 0.9, 3, 0.9), block(4.5, 3, 0, 1.2, 2, 1.2),
        block(9.6, 1, 0, 3.4, 4.2, 3), block(5, 0, 0, 12, 1.8, 2.4), block(15, 0, 0, 6, 3.8, 3)];
    const paint = [], windows = [];
    for (let x = 27; x < 100; x += 16.5) {
        paint.push(block(x, 1, 0, 15.5, 3.6, 3));
        iron.push(block(x, 4.6, 0, 15.9, 0.5, 2.8), block(x - 5, 0, 0, 3, 1, 2),
            block(x + 5, 0, 0, 3, 1, 2));
        for (let along = -6; along <= 6; along += 2)
            windows.push(block(x + along, 2.8, 0, 1.2, 1.1, 3.1));
    }
    const glow = new MeshBasicMaterial();
    glow.color.setRGB(2, 1.1, 0.4);
    const cars = new Group().add(join(iron, new MeshLambertMaterial({ color: 0x2a2a2e })),
        join(paint, new MeshLambertMaterial({ color: 0x9c2b22 })), join(windows, glow));
    // The shadow map is drawn only when the sun moves.
    for (const part of cars.children) part.castShadow = false;
    return cars;
}

function createPuffTexture() {
    const SIDE = 64, texels = new Uint8Array(4 * SIDE * SIDE);
    for (let i = 0; i < SIDE * SIDE; i++) {
        const x = 2 * (i % SIDE + 0.5) / SIDE - 1, y = 2 * (Math.floor(i / SIDE) + 0.5) / SIDE - 1;
        const lumps = billows(2.2 * x, 2.2 * y, 3), shade = 215 + 60 * lumps;
        const cover = 1 - MathUtils.smoothstep(Math.hypot(x, y) * (1.25 - 0.6 * lumps), 0.3, 0.9);
        texels.set([shade, shade, shade, 255 * cover], 4 * i);
    }
    const texture = new DataTexture(texels, SIDE, SIDE);
    texture.minFilter = texture.magFilter = LinearFilter;
    texture.needsUpdate = true;
    return texture;
}

export function createTrain() {
    const cars = createCars(), map = createPuffTexture(), random = createRandom(3);
    const puffs = Array.from({ length: PUFFS }, () => ({
        sprite: new Sprite(new SpriteMaterial({ map, depthWrite: false, rotation: random(0, 7) })),
        lift: random(0.8, 1.2),
    }));
    const train = new Group().add(cars, ...puffs.map(({ sprite }) => sprite));
    train.position.y = RAILS;

    /**
     * @param {number} time
     * @param {import('three').Color} light on the steam
     */
    function update(time, light) {
        cars.position.x = RUN / 2 - (RUN / 2 + 30 + SPEED * time) % RUN;
        puffs.forEach(({ sprite, lift }, i) => {
            const age = (time / PUFF_LIFE + i / PUFFS) % 1, behind = 1.2 * SPEED * PUFF_LIFE * age;
            sprite.position.set(cars.position.x + 1 + behind, 6 + 24 * lift * age ** 0.6, 9 * age);
            sprite.scale.setScalar(lift * (4 + 30 * age ** 0.7));
            sprite.material.opacity = 0.9 * (1 - age) ** 2.5;
            sprite.material.color.copy(light);
        });
    }
    return { train, cars, update };
}

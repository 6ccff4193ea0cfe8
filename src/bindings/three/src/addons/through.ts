import type { Scene } from 'three';
import type { BrumeFog } from '../fog.js';

/** Makes a call in which the renderer draws this scene through the fog. */
export function through<Result>(fog: BrumeFog, scene: Scene, call: () => Result): Result {
    const detach = fog.attach(scene);
    try {
        return call();
    } finally {
        detach();
    }
}

// Leads a renderer's own `render` through the fog, for chosen scenes. Mirrors and composers call
// that themselves, and three.js has no other way in.
import type { Camera, Object3D, Scene } from 'three';

type Render = (scene: Object3D, camera: Camera) => unknown;

interface Route {
    scene: Scene;
    render: (scene: Scene, camera: Camera) => void;
}

interface Detour {
    theirs: Render;
    ours: Render;
    routes: Route[];
}

const detours = new WeakMap<object, Detour>();

function open(renderer: { render: Render }): Detour {
    const theirs = renderer.render, routes: Route[] = [];
    renderer.render = (scene, camera) => {
        // With one material for all, it is a pass of depths, normals or shadows.
        const route = routes.find((each) => each.scene === scene && !each.scene.overrideMaterial);
        return route ? route.render(route.scene, camera) : theirs.call(renderer, scene, camera);
    };
    const detour = { theirs, ours: renderer.render, routes };
    detours.set(renderer, detour);
    return detour;
}

/** Returns what ends it. Of two for one scene, the later counts. */
export function divert(renderer: { render: Render }, route: Route): () => void {
    const { theirs, ours, routes } = detours.get(renderer) ?? open(renderer);
    routes.unshift(route);
    return () => {
        if (!routes.includes(route)) return;
        routes.splice(routes.indexOf(route), 1);
        // If the program has wrapped ours since, it has to stay.
        if (routes.length > 0 || renderer.render !== ours) return;
        renderer.render = theirs;
        detours.delete(renderer);
    };
}

export function renderPlainly(renderer: { render: Render }, scene: Object3D, camera: Camera): void {
    (detours.get(renderer)?.theirs ?? renderer.render).call(renderer, scene, camera);
}

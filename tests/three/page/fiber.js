// A React Three Fiber program, which esbuild bundles.
import { createRoot, extend } from '@react-three/fiber';
import { EffectComposer, ToneMapping } from '@react-three/postprocessing';
import { Brume } from 'brume-three/react';
import { ToneMappingMode } from 'postprocessing';
import { createElement, createRef, StrictMode } from 'react';
import { Group } from 'three';
import { createStage } from './stage.js';
import { HEIGHT, WIDTH } from './view.js';

/** @param {import('brume-three').Settings} preset */
export async function drawEach(preset) {
    const { renderer, scene, camera, readCanvas } = await createStage({}, { scene: 'panes' });
    extend({ Group });
    const root = await createRoot(renderer.domElement).configure({
        gl: renderer, scene, camera, flat: true, frameloop: 'never', dpr: 1,
        size: { width: WIDTH, height: HEIGHT, top: 0, left: 0 },
    });

    /** @param {import('react').ReactElement[]} children */
    async function draw(...children) {
        const store = root.render(createElement(StrictMode, {}, ...children));
        // React and the fog each take their own time to settle.
        do await new Promise((waited) => setTimeout(waited, 300));
        while (children.includes(fog) && !ref.current);
        store.getState().advance(0);
        return readCanvas();
    }

    /** @type {import('react').RefObject<import('brume-three').BrumeFog | null>} */
    const ref = createRef();
    const fog = createElement(Brume, { preset, ref, key: 'fog' });
    const composer = createElement(EffectComposer, {
        key: 'composer', multisampling: 0,
        children: createElement(ToneMapping, { mode: ToneMappingMode.LINEAR }),
    });
    const alone = await draw(fog), composed = await draw(fog, composer);
    return { alone, composed, removed: await draw(composer) };
}

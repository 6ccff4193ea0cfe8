import { BrumeFog } from 'brume-three';
import { MathUtils, NeutralToneMapping } from 'three';
import { loadLooks } from './looks.js';
import { createOrbit } from './orbit.js';
import { Panel } from './panel.js';
import { openRenderer } from './renderers.js';
import { createValley } from './scene/valley.js';

// More rays than this show little more, and cost much on a dense screen.
const MOST_RAYS = 1.2e6;

/**
 * Resolves once the first frame is drawn.
 * @param {HTMLCanvasElement} canvas
 * @param {(text: string) => void} say
 */
export async function run(canvas, say) {
    const isCalm = matchMedia('(prefers-reduced-motion: reduce)').matches;
    const panel = new Panel(await loadLooks(), !isCalm);
    let isStale = true;
    const redraw = () => { isStale = true; };
    function restored() {
        valley.redrawShadows();
        redraw();
        say('');
    }
    const opened = await openRenderer(panel.choices.renderer ?? '', canvas, { say, restored });
    if (typeof opened === 'string') return say(opened);

    const { renderer, materials } = opened;
    renderer.toneMapping = NeutralToneMapping;
    renderer.shadowMap.enabled = true;
    const valley = createValley(materials), orbit = createOrbit(canvas, valley.floorAt, !isCalm);
    const fog = await BrumeFog.load(renderer, panel.settings, { sun: valley.sun, samples: 4 });
    panel.addEventListener('input', redraw);
    panel.addEventListener('home', orbit.reset);
    orbit.controls.addEventListener('change', redraw);
    new ResizeObserver(redraw).observe(canvas);

    function fit() {
        const ratio = Math.min(devicePixelRatio, 2);
        const width = Math.max(Math.round(canvas.clientWidth * ratio), 1);
        const height = Math.max(Math.round(canvas.clientHeight * ratio), 1);
        if (width !== canvas.width || height !== canvas.height)
            renderer.setSize(width, height, false);
        fog.resolution = Math.min(Math.sqrt(MOST_RAYS / (width * height)), 1);
        orbit.fit(width / height);
    }

    let last = performance.now();
    function draw() {
        const now = performance.now(), step = MathUtils.clamp((now - last) / 1000, 0, 0.1);
        last = now;
        orbit.controls.update();
        if (!panel.isWindy && !isStale) return;
        isStale = false;
        fit();
        fog.settings = panel.settings;
        fog.settings.time = (fog.settings.time ?? 0) + (panel.isWindy ? step : 0);
        valley.update(fog.settings, panel.choices.look === 'night');
        fog.render(valley.scene, orbit.camera);
    }
    draw();
    say('');
    renderer.setAnimationLoop(draw);
}

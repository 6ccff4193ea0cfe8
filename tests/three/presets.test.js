// What `brume export` writes looks as it did in brume, with the sun's shafts.
import { test } from 'node:test';
import { startBrowser } from './support/browser.js';
import { CARRIED, exportPreset, LOOKS, MIST, render } from './support/brume.js';
import { assertSameFog } from './support/compare.js';

const { openStage } = await startBrowser();

/** @type {Record<string, import('./support/brume.js').Keys>} */
const PRESETS = {
    // manual.test.js has that one.
    ...Object.fromEntries(LOOKS.filter((preset) => preset !== 'sunrise')
        .map((preset) => [preset, { preset, ...CARRIED }])),
    'a custom density, a volume and a spot light': {
        ...MIST, ...CARRIED,
        'sun.shadows': 'on', 'fog.model': 'custom', 'fog.profile': 'strata',
        'volume.center': [-6, 5, 8], 'volume.size': [12, 8, 10], 'volume.rotation': [0, 30, 20],
        'volume.density': 0.3, 'volume.sharpness': 0.3, 'volume.color': [0.4, 0.1, 0.1],
        'lamp.position': [6, 9, 14], 'lamp.intensity': 300, 'lamp.cone': 40,
    },
};

for (const [name, keys] of Object.entries(PRESETS)) {
    test(name, async (t) => {
        const stage = await openStage(t, await exportPreset(keys), { shadows: 'PCFShadowMap' });
        const limit = LOOKS.some((look) => look === name) ? 0.03 : 0.05;
        assertSameFog(t, await stage.evaluate((it) => it.split()), await render(keys), limit);
    });
}

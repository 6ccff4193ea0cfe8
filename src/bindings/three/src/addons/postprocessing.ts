import { RenderPass } from 'postprocessing';
import type { Camera, Scene } from 'three';
import type { BrumeFog } from '../fog.js';
import { through } from './through.js';

/** For the EffectComposer of pmndrs' postprocessing, in place of a RenderPass. */
export class BrumePass extends RenderPass {
    fog: BrumeFog;

    constructor(fog: BrumeFog, scene: Scene, camera: Camera) {
        super(scene, camera);
        this.fog = fog;
    }

    override render(...given: Parameters<RenderPass['render']>): void {
        through(this.fog, this.scene, () => super.render(...given));
    }
}

import { type Camera, type NodeFrame, PassNode, type Scene } from 'three/webgpu';
import type { BrumeFog } from '../fog.js';
import { through } from './through.js';

/** For a RenderPipeline, in place of a PassNode. */
export class BrumePassNode extends PassNode {
    fog: BrumeFog;

    constructor(fog: BrumeFog, scene: Scene, camera: Camera) {
        // The fog multisamples a target of its own.
        super(PassNode.COLOR, scene, camera, { samples: 0 });
        this.fog = fog;
    }

    override updateBefore(frame: NodeFrame): boolean | undefined {
        return through(this.fog, this.scene as Scene, () => super.updateBefore(frame));
    }
}

/** In place of `pass(scene, camera)`. */
export function brumePass(fog: BrumeFog, scene: Scene, camera: Camera): BrumePassNode {
    return new BrumePassNode(fog, scene, camera);
}

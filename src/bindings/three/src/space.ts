// The space in which the settings give their places and lengths: the world's, or an object's.
import { Matrix4, type Object3D } from 'three';
import { failure } from './errors.js';

export class Space {
    readonly toWorld = new Matrix4();
    readonly fromWorld = new Matrix4();
    /** The world's lengths in one of this space. */
    scale = 1;
    anchor: Object3D | undefined;

    update(object: Object3D | undefined): void {
        this.anchor = object;
        object?.updateWorldMatrix(true, false);
        if (object) this.toWorld.copy(object.matrixWorld);
        else this.toWorld.identity();
        this.scale = Math.cbrt(Math.abs(this.toWorld.determinant()));
        if (!(this.scale > 0)) throw failure('the anchor has a scale of 0');
        this.fromWorld.copy(this.toWorld).invert();
    }
}

// Changes that last for the length of a call.
import type { Object3D } from 'three';

/** Gives an object these properties. */
export function replacing<T extends object, R>(object: T, changes: Partial<T>, call: () => R): R {
    const before = Object.fromEntries(
        Object.keys(changes).map((key) => [key, object[key as keyof T]]));
    Object.assign(object, changes);
    try {
        return call();
    } finally {
        Object.assign(object, before);
    }
}

/** Gives an object a child, but not by `add`, whose events the program would hear in each frame. */
export function adding<R>(parent: Object3D, child: Object3D, call: () => R): R {
    parent.children.push(child);
    try {
        return call();
    } finally {
        const index = parent.children.lastIndexOf(child);
        if (index >= 0) parent.children.splice(index, 1);
    }
}

// The images that views are drawn in. A view keeps those of its size from frame to frame, whatever
// mirrors and other views are drawn between.
import type { Camera } from 'three';

// In calls of the fog's render, of which a frame may have several.
const LONGEST_IDLE = 16;

interface Entry<Images> {
    images: Images;
    size: string;
    camera: Camera;
    lastUse: number;
    isTaken: boolean;
}

export class Pool<Images extends { dispose(): void }> {
    readonly #create: () => Images;
    readonly #entries = new Set<Entry<Images>>();
    #now = 0;

    constructor(create: () => Images) {
        this.#create = create;
    }

    /** `size` names all that the images depend on. They may have to be given that size. */
    take(camera: Camera, size: string): Images {
        const free = [...this.#entries].filter((entry) => !entry.isTaken);
        const entry = free.find((each) => each.size === size) ??
            free.find((each) => each.camera === camera && each.lastUse < this.#now) ??
            { images: this.#create() };
        this.#entries.add(
            Object.assign(entry, { size, camera, lastUse: this.#now, isTaken: true }));
        return entry.images;
    }

    giveBack(images: Images): void {
        for (const entry of this.#entries)
            if (entry.images === images) entry.isTaken = false;
    }

    /** Frees what has long been idle. */
    age(): void {
        this.#now++;
        for (const entry of this.#entries) {
            if (this.#now - entry.lastUse <= LONGEST_IDLE) continue;
            entry.images.dispose();
            this.#entries.delete(entry);
        }
    }

    dispose(): void {
        for (const { images } of this.#entries) images.dispose();
        this.#entries.clear();
    }
}

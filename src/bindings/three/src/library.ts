// libbrume in WebAssembly, through wasm/glue.c. All of the mathematics is there.
import type { Vector3 } from 'three';
import { SKY_ROWS } from './built/glow.js';
import base64 from './built/library.js';
import { describe, failure } from './errors.js';
import { checkIsSettings, shortText, wholeText } from './preset.js';
import type { Settings } from './settings.js';
import { compile, copyDoubles, copyIn, type Exports, failureOf, instantiate, stringAt }
    from './wasm.js';

export const MAX_LAYERS = 4;

interface Glue extends Exports {
    glsl(): number;
    sourceSide(): number;
    tableCells(): number;
    read(text: number, size: number, hasLists: boolean): number;
    setLand(width: number, height: number, heights: number, axes: number): number;
    pack(time: number, ...eyeAndOrthoDirection: number[]): number;
}

/** A BrumeLandDesc. Its axes are the origin, the two steps and up. */
export interface Land {
    width: number;
    height: number;
    heights: Float32Array;
    axes: number[];
}

/** That of wasm/known_light.h. */
export interface KnownLight {
    sky: Float32Array;
    skyVersion: number;
    /** Its light, and its height over the eye. */
    ground: Float32Array;
    share: number;
    peakWidth: number;
}

/** A BrumeLitFrame. Its arrays are views that last until the library's next call. */
export interface Packed {
    defines: string;
    data: Float32Array;
    source?: { texels: Uint16Array; version: number };
    tables: ({ texels: Float32Array; version: number } | undefined)[];
    /** Only if surfaces glow. */
    knownLight?: KnownLight;
}

export class Library {
    readonly glsl: string;
    readonly sourceSide: number;
    readonly tableCells: number;
    readonly #exports: Glue;
    #text = '';
    #lists: unknown[] = [];

    static async create(): Promise<Library> {
        return new Library(instantiate(await compile(base64)) as Glue);
    }

    private constructor(exports: Glue) {
        this.#exports = exports;
        this.glsl = stringAt(exports, exports.glsl());
        this.sourceSide = exports.sourceSide();
        this.tableCells = exports.tableCells();
    }

    /** Reads the settings, if they have changed, and packs them for this eye. */
    pack(settings: Settings, eye: Vector3, orthoDirection: Vector3): Packed {
        checkIsSettings(settings);
        const time = settings.time ?? 0;
        if (!Number.isFinite(time))
            throw failure(`time must be a finite number, not ${describe(time)}`);
        const { text, lists } = shortText(settings);
        if (lists.length !== this.#lists.length || lists.some((it, i) => it !== this.#lists[i])) {
            this.#read(wholeText(settings), true);
            this.#lists = lists;
        }
        if (text !== this.#text) {
            this.#read(text, false);
            this.#text = text;
        }
        const address = this.#exports.pack(time, ...eye, ...orthoDirection);
        if (!address) throw failureOf(this.#exports);
        return this.#packedAt(address);
    }

    /** For the layers that follow it. */
    setLand({ width, height, heights, axes }: Land): void {
        const glue = this.#exports;
        const copies = [copyIn(glue, heights), copyDoubles(glue, axes)] as const;
        const isSet = glue.setLand(width, height, ...copies);
        for (const copy of copies) glue.free(copy);
        if (!isSet) throw failureOf(glue);
    }

    #read(text: string, hasLists: boolean): void {
        const bytes = new TextEncoder().encode(text);
        const address = copyIn(this.#exports, bytes);
        const isRead = this.#exports.read(address, bytes.length, hasLists);
        this.#exports.free(address);
        // The text is our own, so its line would mean nothing to the caller.
        if (!isRead) throw failure(this.#error().replace(/^line 1: /, ''));
    }

    #error(): string {
        return stringAt(this.#exports, this.#exports.error());
    }

    // The words are those of Packed, in glue.c.
    #packedAt(address: number): Packed {
        const { buffer } = this.#exports.memory;
        const words = new DataView(buffer, address);
        const word = (i: number) => words.getUint32(4 * i, true);
        const table = (i: number) => word(5 + i) === 0 ? undefined : {
            texels: new Float32Array(buffer, word(5 + i), 4 * this.tableCells),
            version: word(5 + MAX_LAYERS + i),
        };
        return {
            defines: stringAt(this.#exports, word(0)),
            data: new Float32Array(buffer, word(1), 4 * word(2)),
            source: word(3) === 0 ? undefined : {
                texels: new Uint16Array(buffer, word(3), 4 * this.sourceSide ** 3),
                version: word(4),
            },
            tables: Array.from({ length: MAX_LAYERS }, (_, i) => table(i)),
            knownLight: this.#knownLightAt(word(5 + 2 * MAX_LAYERS)),
        };
    }

    #knownLightAt(address: number): KnownLight | undefined {
        const { buffer } = this.#exports.memory;
        const [hasHalos, sky, skyVersion = 0] = new Uint32Array(buffer, address, 3);
        const [share = 0, peakWidth = 0] = new Float32Array(buffer, address + 4 * 7, 2);
        return !hasHalos ? undefined : {
            sky: new Float32Array(buffer, sky, 8 * SKY_ROWS ** 2), skyVersion,
            ground: new Float32Array(buffer, address + 4 * 3, 4), share, peakWidth,
        };
    }
}

// A packed frame, as uniforms and textures.
import { Data3DTexture, DataTexture, FloatType, HalfFloatType, LinearFilter, RGBAFormat }
    from 'three';
import { type Library, MAX_LAYERS, type Packed } from './library.js';

// The shader reads these with constant indices, so they can be plain uniforms.
export const HEAD_TEXELS = 64;
export const WIDTH = 256;

interface Rows {
    value: DataTexture | null;
}

function write(rows: Rows, texels: Float32Array, first: number, capacity: number): void {
    const height = Math.ceil(capacity / WIDTH);
    if (!rows.value || rows.value.image.height < height) {
        rows.value?.dispose();
        rows.value = new DataTexture(new Float32Array(4 * WIDTH * height), WIDTH, height,
            RGBAFormat, FloatType);
    }
    rows.value.image.data?.set(texels, 4 * first);
    rows.value.needsUpdate = true;
}

export class Frame {
    readonly uniforms = {
        brume_three_head: { value: new Float32Array(4 * HEAD_TEXELS) },
        brume_three_data: { value: null } as Rows,
        brume_three_tables: { value: null } as Rows,
        brume_three_source: { value: null as Data3DTexture | null },
    };
    readonly #library: Library;
    readonly #tableVersions: number[] = [];
    #sourceVersion = 0;

    constructor(library: Library) {
        this.#library = library;
        // WebGPU binds nothing in place of a missing texture.
        write(this.uniforms.brume_three_data, new Float32Array(0), 0, 1);
    }

    upload({ data, source, tables }: Packed): void {
        this.uniforms.brume_three_head.value.set(data.subarray(0, 4 * HEAD_TEXELS));
        if (data.length > 4 * HEAD_TEXELS)
            write(this.uniforms.brume_three_data, data, 0, data.length / 4);

        const cells = this.#library.tableCells;
        tables.forEach((table, i) => {
            if (!table || table.version === this.#tableVersions[i]) return;
            write(this.uniforms.brume_three_tables, table.texels, i * cells, MAX_LAYERS * cells);
            this.#tableVersions[i] = table.version;
        });

        if (source && source.version !== this.#sourceVersion) {
            const cube = this.uniforms.brume_three_source.value ??= this.#createCube();
            cube.image.data?.set(source.texels);
            cube.needsUpdate = true;
            this.#sourceVersion = source.version;
        }
    }

    dispose(): void {
        this.uniforms.brume_three_data.value?.dispose();
        this.uniforms.brume_three_tables.value?.dispose();
        this.uniforms.brume_three_source.value?.dispose();
    }

    #createCube(): Data3DTexture {
        const side = this.#library.sourceSide;
        const cube = new Data3DTexture(new Uint16Array(4 * side ** 3), side, side, side);
        cube.type = HalfFloatType;
        cube.minFilter = cube.magFilter = LinearFilter;
        return cube;
    }
}

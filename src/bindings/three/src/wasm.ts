// A WebAssembly module of ours, which is built for WASI and needs none of it.
import { failure } from './errors.js';

export interface Exports {
    memory: WebAssembly.Memory;
    _initialize(): void;
    malloc(size: number): number;
    free(address: number): void;
    error(): number;
}

const compiled = new Map<string, Promise<WebAssembly.Module>>();

// The C library links these in, for streams that our code never uses.
const system = new Proxy({}, {
    get: (_, name) => () => {
        throw failure(`the library called ${String(name)}, which a browser lacks`);
    },
});

export function compile(base64: string): Promise<WebAssembly.Module> {
    const module = compiled.get(base64) ??
        WebAssembly.compile(Uint8Array.from(atob(base64), (c) => c.charCodeAt(0)));
    compiled.set(base64, module);
    return module;
}

/** All its memory goes when it is no longer used. */
export function instantiate(module: WebAssembly.Module): Exports {
    const instance = new WebAssembly.Instance(module, { wasi_snapshot_preview1: system });
    const exports = instance.exports as unknown as Exports;
    exports._initialize();
    return exports;
}

/** What went wrong in its last call. */
export function failureOf(exports: Exports): Error {
    return failure(stringAt(exports, exports.error()));
}

/** Returns the address of the copy, which the caller frees. */
export function copyIn(exports: Exports, { buffer, byteOffset, byteLength }: ArrayBufferView):
    number {
    const address = exports.malloc(byteLength) >>> 0;
    if (!address) throw failure(`no memory for ${byteLength} bytes`);
    new Uint8Array(exports.memory.buffer)
        .set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
}

export function stringAt(exports: Exports, address: number): string {
    const bytes = new Uint8Array(exports.memory.buffer, address >>> 0);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
}

export function copyDoubles(exports: Exports, numbers: number[]): number {
    return copyIn(exports, new Float64Array(numbers));
}

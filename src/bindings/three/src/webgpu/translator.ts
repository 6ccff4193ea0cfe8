// Makes WGSL of the same GLSL that WebGL runs, through wasm/translator.c. That knows no uniforms,
// so each becomes a function, which shader.ts writes.
import base64 from '../built/translator.js';
import { failure } from '../errors.js';
import { compile, copyIn, type Exports, instantiate, stringAt } from '../wasm.js';

interface Glue extends Exports {
    toWgsl(source: number, roots: number): number;
}

/** A function that the WGSL calls, to read a uniform in one way. */
export interface Reader {
    name: string;
    uniform: string;
    /** In GLSL. */
    type: string;
    way: keyof typeof SIGNATURES;
}

export interface Translation {
    wgsl: string;
    readers: Reader[];
}

const placeOf = (type: string) => /3D/.test(type) ? 'vec3' : 'vec2';

const SIGNATURES = {
    value: (name: string, type: string) => `${type} ${name}()`,
    element: (name: string, type: string) => `${type} ${name}(int i)`,
    texelFetch: (name: string) => `vec4 ${name}(ivec2 texel, int level)`,
    textureSize: (name: string) => `ivec2 ${name}(int level)`,
    textureLod: (name: string, type: string) => `vec4 ${name}(${placeOf(type)} at, float level)`,
    brume_three_is_lit: (name: string, type: string) =>
        `float ${name}(${/Cube/.test(type) ? 'vec4' : 'vec3'} at)`,
};

const UNIFORMS = /^uniform (?:highp )?(\w+) (.*);/gm;
const TEXTURE_READS = /\b(texelFetch|textureSize|textureLod|brume_three_is_lit)\((\w+),/g;

function withoutUniforms(glsl: string): { source: string; readers: Reader[] } {
    const types = new Map<string, string>(), readers = new Map<string, Reader>();
    let source = glsl.replace(UNIFORMS, (_, type: string, names: string) => {
        for (const name of names.split(', ')) types.set(name.replace(/\[.*/, ''), type);
        return '';
    });
    function read(uniform: string, way: Reader['way']): string {
        const name = `${uniform}_${way}`;
        readers.set(name, { name, uniform, way, type: types.get(uniform) ?? '' });
        return name;
    }
    source = source
        .replace(TEXTURE_READS, (_, way: Reader['way'], map: string) => `${read(map, way)}(`)
        .replace(new RegExp(`\\b(${[...types.keys()].join('|')})\\b(?:\\[(.*?)\\])?`, 'g'),
            (_, uniform: string, index?: string) =>
                `${read(uniform, index ? 'element' : 'value')}(${index ?? ''})`);
    const declarations = [...readers.values()]
        .map(({ name, type, way }) => `${SIGNATURES[way](name, type)};\n`);
    return { source: declarations.join('') + source, readers: [...readers.values()] };
}

export class Translator {
    readonly #glue: Glue;
    readonly #known = new Map<string, Translation>();

    static async create(): Promise<Translator> {
        return new Translator(instantiate(await compile(base64)) as Glue);
    }

    private constructor(glue: Glue) {
        this.#glue = glue;
    }

    /** The functions that `roots` names, and all that they need. */
    translate(glsl: string, roots: string[]): Translation {
        const key = roots.join(' ') + glsl;
        const translation = this.#known.get(key) ?? this.#translate(glsl, roots.join(' '));
        this.#known.set(key, translation);
        return translation;
    }

    #translate(glsl: string, roots: string): Translation {
        const glue = this.#glue, { source, readers } = withoutUniforms(glsl);
        const [from, names] = [source, roots]
            .map((text) => copyIn(glue, new TextEncoder().encode(`${text}\0`))) as [number, number];
        const address = glue.toWgsl(from, names), wgsl = address ? stringAt(glue, address) : '';
        for (const each of [from, names, address]) glue.free(each);
        if (!address) throw failure(`cannot make WGSL: ${stringAt(glue, glue.error())}`);
        return { wgsl, readers: readers.filter(({ name }) => wgsl.includes(`${name}(`)) };
    }
}

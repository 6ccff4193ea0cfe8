// Functions of our GLSL, as nodes of three.js that read the same uniforms.
import type { IUniform } from 'three';
import { buffer, cubeTexture, renderGroup, texture, texture3D, uniform, vec2, vec3, wgslFn }
    from 'three/tsl';
import { CodeNode, type CubeTexture, type DepthTexture, type Node, type NodeBuilder, type Texture }
    from 'three/webgpu';
import { is } from '../errors.js';
import type { Reader, Translation, Translator } from './translator.js';

type Uniforms = Record<string, IUniform>;

/** With what three.js's types leave out. */
export interface Builder extends NodeBuilder {
    fogNode: Node | null;
    observer: { hasNode: boolean };
}

const WGSL_TYPES: Record<string, string> =
    { float: 'f32', vec2: 'vec2f', vec3: 'vec3f', vec4: 'vec4f', mat3: 'mat3x3f', mat4: 'mat4x4f' };

function nodeOf({ type, way }: Reader, given: IUniform): Node {
    if (/^samplerCube/.test(type)) return cubeTexture(given.value as CubeTexture, vec3(0));
    if (type === 'sampler3D') return texture3D(given.value as Texture, vec3(0));
    if (/^sampler/.test(type)) return texture(given.value as Texture, vec2(0));
    // Each render has its own copy of this group, so a mirror's view leaves the outer one's alone.
    if (way === 'element') {
        const numbers = given.value as Float32Array;
        return buffer(numbers, 'vec4', numbers.length / 4).setGroup(renderGroup);
    }
    return uniform(given.value as number).setGroup(renderGroup)
        .onRenderUpdate(() => given.value as number);
}

// WebGPU's maps have their rows from the top, and its cubes are mirrored.
function shadowReader(name: string, map: string, node: Node, builder: NodeBuilder): string {
    const depths = (node as Node & IUniform<DepthTexture>).value;
    if (depths.compareFunction === null) {
        return `fn ${name}(at: vec3f) -> f32 {
            let size = vec2f(textureDimensions(${map}));
            let texel = clamp(vec2f(at.x, 1 - at.y) * size, vec2f(0), size - 1);
            let behind = at.z - textureLoad(${map}, vec2i(texel), 0);
            return f32(behind ${builder.renderer.reversedDepthBuffer ? '>=' : '<='} 0);
        }`;
    }
    const [type, place] = is(depths, 'isCubeTexture') ? ['vec4f', 'vec3f(-at.x, at.yz), at.w']
        : ['vec3f', 'vec2f(at.x, 1 - at.y), at.z'];
    const sampler = String(node.build(builder, 'samplerComparison'));
    return `fn ${name}(at: ${type}) -> f32 {
        return textureSampleCompareLevel(${map}, ${sampler}, ${place});
    }`;
}

function readerWgsl({ name, type, way }: Reader, node: Node, builder: NodeBuilder): string {
    const source = String(node.build(builder, 'property'));
    switch (way) {
    case 'value':
        return `fn ${name}() -> ${WGSL_TYPES[type]} { return ${source}; }`;
    case 'element':
        return `fn ${name}(i: i32) -> ${WGSL_TYPES[type]} { return ${source}[i]; }`;
    case 'texelFetch':
        return `fn ${name}(texel: vec2i, level: i32) -> vec4f {
            return vec4f(textureLoad(${source}, texel, level));
        }`;
    case 'textureSize':
        return `fn ${name}(level: i32) -> vec2i { return vec2i(textureDimensions(${source})); }`;
    case 'textureLod':
        return `fn ${name}(at: ${type === 'sampler3D' ? 'vec3f' : 'vec2f'}, level: f32) -> vec4f {
            return textureSampleLevel(${source}, ${source}_sampler, at, level);
        }`;
    case 'brume_three_is_lit':
        return shadowReader(name, source, node, builder);
    }
}

/** The WGSL, with its readers. Only as a material is built does three.js name the uniforms. */
class ModuleNode extends CodeNode {
    readonly #wgsl: string;
    readonly #reads: { reader: Reader; node: Node }[];

    constructor({ wgsl, readers }: Translation, uniforms: Uniforms) {
        super('', [], 'wgsl');
        this.#wgsl = wgsl;
        this.#reads = readers.map((reader) =>
            ({ reader, node: nodeOf(reader, uniforms[reader.uniform] as IUniform) }));
    }

    override generate(builder: Builder, output?: string | null): string | null | undefined {
        const readers = this.#reads.map(({ reader, node }) => readerWgsl(reader, node, builder));
        // Without this, three.js updates a plain material only when it changes.
        builder.observer.hasNode = true;
        this.code = [this.#wgsl, ...readers].join('\n');
        return super.generate(builder, output);
    }
}

export class Shader<Root extends string> {
    /** It differs whenever the nodes must be made again, given the same GLSL. */
    readonly texturesKey: () => string;
    readonly #functions = new Map<Root, ReturnType<typeof wgslFn>>();

    constructor(translator: Translator, glsl: string, roots: Root[], uniforms: Uniforms) {
        const translation = translator.translate(glsl, roots);
        const module = new ModuleNode(translation, uniforms);
        const textures = translation.readers.filter(({ type }) => type.startsWith('sampler'));
        this.texturesKey = () =>
            textures.map(({ uniform }) => (uniforms[uniform]?.value as Texture | null)?.id).join();
        // three.js calls only a function that is a node's whole text, so each root gets a wrapper.
        for (const root of roots) {
            const [, parameters = '', result] =
                new RegExp(`fn ${root}\\(([^)]*)\\)\\s*->\\s*(\\w+)`).exec(translation.wgsl) ?? [];
            const names = parameters.replace(/:[^,]*/g, '');
            this.#functions.set(root, wgslFn(
                `fn ${root}_node(${parameters}) -> ${result} { return ${root}(${names}); }`,
                [module]));
        }
    }

    call<Type extends 'vec3' | 'mat3' | 'mat4'>(root: Root, ...given: Node[]): Node<Type> {
        return this.#functions.get(root)?.(...given as [Node]).toVar() as Node<Type>;
    }
}

/** What is made of a shader, kept until its GLSL or its textures change. */
export class Kept<Made> {
    #last: { glsl: string; shader: Shader<string>; textures: string; made: Made } | undefined;

    get<Root extends string>(translator: Translator, glsl: string, roots: Root[],
        uniforms: Uniforms, make: (shader: Shader<Root>) => Made): Made {
        const last = this.#last;
        if (last?.glsl === glsl && last.textures === last.shader.texturesKey()) return last.made;
        const shader = new Shader(translator, glsl, roots, uniforms);
        this.#last = { glsl, shader, textures: shader.texturesKey(), made: make(shader) };
        return this.#last.made;
    }
}

export function columnOf(matrix: Node<'mat3'>, index: number): Node<'vec3'>;
export function columnOf(matrix: Node<'mat4'>, index: number): Node<'vec4'>;
export function columnOf(matrix: Node, index: number): Node {
    return (matrix as unknown as { element(index: number): Node }).element(index);
}

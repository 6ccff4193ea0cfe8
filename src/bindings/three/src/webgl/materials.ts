// Adds the fog to the scene's materials: all of it to those that are drawn after the opaque ones,
// and the dimming of the lights to those that they light.
import { type IUniform, type Material, Matrix4, type Mesh, type Object3D, ShaderChunk, type Texture,
    type WebGLProgramParametersWithUniforms as Shader } from 'three';
import { type Blend, blendOf, isGlass, takesFog } from '../blending.js';
import { is } from '../errors.js';
import { DIMMED_LAMPS, DIMMED_SUN, HEADING, surfaceMain } from './surface.js';

/** The lit fog's source, and a short text that differs whenever it does. */
export interface Program {
    source: string;
    key: string;
}

interface Needs {
    dimsSun: boolean;
    dimsLamps: boolean;
    blend: Blend | undefined;
}

const LIT = ['isMeshStandardMaterial', 'isMeshLambertMaterial', 'isMeshPhongMaterial',
    'isMeshToonMaterial'];

const GLASS = ShaderChunk.transmission_pars_fragment.replace(
    /return textureBicubic\( transmissionSamplerMap(.*)\);/,
    'if (brume_three_is_on()) return brume_three_unfog(textureBicubic(brume_three_behind$1));\n$&');

function rewrite(shader: Shader, program: Program, needs: Needs): void {
    const { dimsSun, dimsLamps, blend } = needs;
    let text = shader.fragmentShader;
    const named = /^\s*(?:layout\s*\(.*\)\s*)?out\s+(?:\w+p\s+)?vec4\s+(\w+)\s*;/m.exec(text);
    text = text.replace('#include <lights_fragment_begin>',
        `${dimsSun ? DIMMED_SUN : ''}${dimsLamps ? DIMMED_LAMPS : ''}$&`);
    text = text.replace('#include <transmission_pars_fragment>', () => GLASS);
    shader.fragmentShader = [program.source, HEADING, '#define main brume_three_main', text,
        '#undef main', surfaceMain(named?.[1] ?? 'gl_FragColor', dimsSun, blend)].join('\n');
}

/** One material's hooks. Any fog may own it in turn, so two of them can share a scene. */
class Patch {
    owner: Materials;
    #needs: Needs = { dimsSun: false, dimsLamps: false, blend: undefined };
    #key = '';
    readonly #material: Material;
    readonly #theirs: Pick<Material, 'onBeforeCompile' | 'customProgramCacheKey'>;
    #isRetired = false;

    constructor(material: Material, owner: Materials) {
        const { onBeforeCompile, customProgramCacheKey } = material;
        this.owner = owner;
        this.#material = material;
        this.#theirs = { onBeforeCompile, customProgramCacheKey };
        material.onBeforeCompile = this.#compile;
        material.customProgramCacheKey = this.#cacheKey;
    }

    /** False once the program has set a hook of its own in our place. */
    get isInPlace(): boolean {
        return this.#material.onBeforeCompile === this.#compile &&
            this.#material.customProgramCacheKey === this.#cacheKey;
    }

    update(owner: Materials, needs: Needs): void {
        const key = `${owner.program.key} ${Object.values(needs).join()}`;
        if (key !== this.#key) this.#material.needsUpdate = true;
        this.owner = owner;
        this.#needs = needs;
        this.#key = key;
    }

    remove(): void {
        if (this.#isRetired) return;
        const material = this.#material;
        if (material.onBeforeCompile === this.#compile)
            material.onBeforeCompile = this.#theirs.onBeforeCompile;
        if (material.customProgramCacheKey === this.#cacheKey)
            material.customProgramCacheKey = this.#theirs.customProgramCacheKey;
        // A later hook may still call ours.
        this.#isRetired = true;
        // three.js keeps one set of uniforms for all of a material's programs, so these must go.
        material.dispose();
        patches.delete(material);
    }

    readonly #compile: Material['onBeforeCompile'] = (shader, renderer) => {
        this.#theirs.onBeforeCompile.call(this.#material, shader, renderer);
        if (this.#isRetired || shader.fragmentShader.includes('brume_three_main')) return;
        rewrite(shader, this.owner.program, this.#needs);
        // A ShaderMaterial's uniforms are the program's own object, which must not gain ours.
        shader.uniforms = Object.create(shader.uniforms) as Shader['uniforms'];
        for (const name of Object.keys(this.owner.uniforms)) {
            const get = () => this.owner.uniforms[name]?.value as unknown;
            shader.uniforms[name] = Object.defineProperty({ value: null }, 'value', { get });
        }
    };

    // three.js's own key is the text of onBeforeCompile, which is now the same for all.
    readonly #cacheKey = () => [this.#theirs.customProgramCacheKey.call(this.#material),
        this.#theirs.onBeforeCompile, this.#isRetired ? '' : this.#key].join();
}

const patches = new WeakMap<Material, Patch>();

export class Materials {
    program: Program = { source: '', key: '' };
    /** Whether the last update met a material that refracts. */
    hasGlass = false;
    readonly own = {
        brume_three_view: { value: new Matrix4().multiplyScalar(0) },
        brume_three_behind: { value: null as Texture | null },
    };
    readonly uniforms: Record<string, IUniform>;
    // Weak, so that a material which leaves the scene can be collected.
    readonly #patched = new Set<WeakRef<Patch>>();
    readonly #known = new WeakSet<Patch>();
    readonly #collected =
        new FinalizationRegistry<WeakRef<Patch>>((gone) => this.#patched.delete(gone));

    constructor(uniforms: Record<string, IUniform>) {
        this.uniforms = { ...uniforms, ...this.own };
    }

    update(scene: Object3D, program: Program, dimsSun: boolean, dimsLamps: boolean): void {
        this.program = program;
        const found = new Set<Material>();
        scene.traverseVisible((object) => {
            const { material } = object as Partial<Mesh>;
            if (Array.isArray(material)) material.forEach((each) => each && found.add(each));
            else if (material) found.add(material);
        });
        this.hasGlass = false;
        for (const material of found) {
            const isLit = takesFog(material) && LIT.some((flag) => is(material, flag));
            this.#patch(material, {
                dimsSun: dimsSun && isLit, dimsLamps: dimsLamps && isLit, blend: blendOf(material),
            });
            this.hasGlass ||= isGlass(material);
        }
    }

    dispose(): void {
        for (const reference of this.#patched) {
            const patch = reference.deref();
            if (patch?.owner === this) patch.remove();
        }
        this.#patched.clear();
    }

    #patch(material: Material, needs: Needs): void {
        let patch = patches.get(material);
        if (patch && !patch.isInPlace) {
            patch.remove();
            patch = undefined;
        }
        if (!patch && !Object.values(needs).some(Boolean)) return;
        if (!patch) patches.set(material, patch = new Patch(material, this));
        if (!this.#known.has(patch)) {
            const reference = new WeakRef(patch);
            this.#known.add(patch);
            this.#patched.add(reference);
            this.#collected.register(patch, reference);
        }
        patch.update(this, needs);
    }
}

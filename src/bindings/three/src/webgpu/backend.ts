// The fog on a WebGPURenderer. That cannot draw elsewhere in the middle of a render, so a view
// takes two: one of what the fog covers, and one of what comes after the fog.
import { BoxGeometry, type Material, Mesh, MeshLambertNodeMaterial, type MeshPhysicalNodeMaterial,
    type Node, RenderTarget, type Scene, Vector4, type WebGPURenderer } from 'three/webgpu';
import type { Backend, CreateBackend, Shot } from '../backend.js';
import { isGlass, staysClear } from '../blending.js';
import { renderPlainly } from '../detour.js';
import { failure, is } from '../errors.js';
import { Glow } from '../glow.js';
import { shadowsGlsl } from '../glsl/shadows.js';
import { SURFACE } from '../glsl/surface.js';
import type { Choices, Inputs } from '../inputs.js';
import { adding, replacing } from '../replacing.js';
import { Screen } from '../screen.js';
import type { DepthKind } from '../view.js';
import { Images } from './images.js';
import { Kept } from './shader.js';
import { createFogNode, hookLights, ROOTS } from './surfaces.js';
import { Translator } from './translator.js';

const KEEPING = { autoClear: false, autoClearColor: false, autoClearDepth: false,
    autoClearStencil: false };

function comesLate(material: Material): boolean {
    const { transmissionNode, backdropNode } = material as Partial<MeshPhysicalNodeMaterial>;
    return material.transparent || isGlass(material) || !!transmissionNode || !!backdropNode ||
        staysClear(material);
}

// three.js draws a shadow map only for a material that reads it. This one covers no pixel.
function createReceiver(): Mesh<BoxGeometry, Material> {
    const material = new MeshLambertNodeMaterial({ fog: false, depthWrite: false });
    material.allowOverride = false;
    const mesh = new Mesh(new BoxGeometry(0, 0, 0), material);
    mesh.layers.enableAll();
    return Object.assign(mesh, { receiveShadow: true, frustumCulled: false });
}

class WebGpuBackend implements Backend<Images> {
    readonly depth: DepthKind;
    readonly defaultSamples: number;
    readonly #renderer: WebGPURenderer;
    readonly #translator: Translator;
    readonly #inputs: Inputs;
    readonly #choices: Choices;
    readonly #glow: Glow<RenderTarget>;
    readonly #screen = new Screen();
    readonly #receiver = createReceiver();
    readonly #fogNodes = { early: new Kept<Node>(), late: new Kept<Node>() };
    // The program's own, while ours stands in for it.
    readonly #objectFunctions = new WeakMap<object, WebGPURenderer['renderObject']>();

    constructor(renderer: WebGPURenderer, translator: Translator, inputs: Inputs,
        choices: Choices) {
        const { reversedDepthBuffer, logarithmicDepthBuffer } = renderer;
        this.depth = { isReversed: reversedDepthBuffer, isLogarithmic: logarithmicDepthBuffer };
        this.defaultSamples = renderer.samples;
        this.#renderer = renderer;
        this.#translator = translator;
        this.#inputs = inputs;
        this.#choices = choices;
        this.#glow = new Glow(RenderTarget, inputs.halos);
    }

    viewport(): Vector4 {
        return this.#output?.viewport.clone() ??
            this.#renderer.getViewport(new Vector4()).multiplyScalar(this.#pixelRatio).floor();
    }

    areaOf(viewport: Vector4): Vector4 {
        const { x, y, width, height } = viewport.clone().multiplyScalar(this.#pixelRatio).floor();
        const whole = this.viewport();
        return new Vector4((x - whole.x) / whole.width, 1 - (y + height - whole.y) / whole.height,
            width / whole.width, height / whole.height);
    }

    createImages(): Images {
        // WebGPU has only these.
        const samples = this.#choices.samples > 0 ? 4 : 0;
        return new Images(this.#renderer, this.#translator, this.#inputs.uniforms, this.#glow,
            samples);
    }

    prepare(scene: Scene): void {
        const { shadows, sun } = this.#inputs;
        shadows.choose(this.#renderer.shadowMap.enabled ? sun?.light : undefined, []);
        hookLights(this.#renderer.lighting.getNode(scene));
    }

    draw(shot: Shot<Images>): void {
        const renderer = this.#renderer, { scene, images } = shot;
        this.#inTarget(images.picture, () => {
            images.picture.setSize(shot.size.x, shot.size.y);
            const hasLate = replacing(renderer, { autoClear: true }, () =>
                this.#receiving(scene, () => this.#drawPart(shot, 'early')));
            replacing(renderer, KEEPING, () => {
                for (const [target, materials] of this.#stepsOf(shot)) {
                    renderer.setRenderTarget(target);
                    this.#screen.draw(renderer, ...materials);
                }
                if (hasLate) this.#drawPart(shot, 'late');
            });
        });
    }

    present(shots: Shot<Images>[]): void {
        const renderer = this.#renderer, output = renderer.getRenderTarget(), [first] = shots;
        // A draw cannot fill just one of several images. The others come from the scene unfogged.
        if (first && output && output.textures.length > 1) {
            renderPlainly(renderer, first.scene, first.camera);
            renderer.copyTextureToTexture(first.images.picture.texture, output.texture);
            return;
        }
        const copies = shots.map(({ images, area }) => images.copyInto(area, !output));
        // The views of an ArrayCamera may leave gaps.
        const autoClear = renderer.autoClear && shots.length > 1;
        replacing(renderer.xr, { enabled: false }, () =>
            replacing(renderer, { autoClear }, () => this.#screen.draw(renderer, ...copies)));
    }

    // three.js builds the materials after its call has returned, so the scene must keep our node.
    // It then leaves our target as the current one.
    async compile(shot: Shot<Images>): Promise<void> {
        const renderer = this.#renderer, { scene, camera, images } = shot, { fogNode } = scene;
        const compileScene = (part: 'early' | 'late') => {
            scene.fogNode = this.#fogNode(part);
            return this.#inTarget(images.picture, () => this.#receiving(scene, () => replacing(
                renderer, part === 'early' ? { transparent: false } : { opaque: false },
                () => renderer.compileAsync(scene, camera))));
        };
        const restore = this.#saveTarget();
        try {
            await compileScene('early');
            for (const [target, materials] of this.#stepsOf(shot))
                await this.#inTarget(target, () => this.#screen.compile(renderer, materials));
            await compileScene('late');
        } finally {
            scene.fogNode = fogNode;
            restore();
        }
        await this.#screen.compile(renderer, [images.copyInto(shot.area, false)]);
    }

    dispose(): void {
        const { geometry, material } = this.#receiver;
        for (const part of [this.#screen, this.#glow, geometry, material]) part.dispose();
    }

    get #output(): RenderTarget | null {
        return this.#renderer.getRenderTarget() ?? this.#renderer.getOutputRenderTarget();
    }

    get #pixelRatio(): number {
        return this.#output ? 1 : this.#renderer.getPixelRatio();
    }

    // Returns the function that makes it current again.
    #saveTarget(): () => void {
        const renderer = this.#renderer, mrt = renderer.getMRT();
        const output = [renderer.getRenderTarget(), renderer.getActiveCubeFace(),
            renderer.getActiveMipmapLevel()] as const;
        return () => {
            renderer.setMRT(mrt);
            renderer.setRenderTarget(...output);
        };
    }

    #inTarget<Result>(target: RenderTarget, call: () => Result): Result {
        const restore = this.#saveTarget();
        this.#renderer.setMRT(null);
        this.#renderer.setRenderTarget(target);
        try {
            return call();
        } finally {
            restore();
        }
    }

    #receiving<Result>(scene: Scene, call: () => Result): Result {
        return this.#renderer.shadowMap.enabled ? adding(scene, this.#receiver, call) : call();
    }

    // Returns whether it left anything for the other part.
    #drawPart({ scene, camera }: Shot<Images>, part: 'early' | 'late'): boolean {
        const renderer = this.#renderer, before = renderer.getRenderObjectFunction();
        const theirs =
            before ? this.#objectFunctions.get(before) ?? before : renderer.renderObject;
        let leftAny = false;
        const ours: WebGPURenderer['renderObject'] = (...given) => {
            if (comesLate(given[4]) === (part === 'late')) theirs.apply(renderer, given);
            else leftAny = true;
        };
        this.#objectFunctions.set(ours, theirs);
        renderer.setRenderObjectFunction(ours);
        try {
            replacing(scene, { fogNode: this.#fogNode(part) },
                () => renderPlainly(renderer, scene, camera));
        } finally {
            renderer.setRenderObjectFunction(before);
        }
        return leftAny;
    }

    // After the early part, when three.js has set the camera's depth and made its shadow maps.
    #stepsOf({ images, size, aim }: Shot<Images>): ReturnType<Images['steps']> {
        const { shadows, sun, lamps, halos, toWorld } = this.#inputs;
        const { enabled } = this.#renderer.shadowMap;
        aim();
        shadows.choose(enabled && sun?.light.shadow.map ? sun.light : undefined,
            lamps.filter(({ light }) => enabled && light.shadow.map));
        shadows.update(toWorld, this.depth.isLogarithmic, ({ map }) => map?.depthTexture);
        images.rays.update(this.#inputs.hasShadows, size, this.#choices.resolution);
        return images.steps(this.#litGlsl(true),
            halos.areSeen ? this.#inputs.glowGlsl() : undefined);
    }

    #litGlsl(hasShadows: boolean): string {
        const inputs = this.#inputs;
        return inputs.litGlsl(hasShadows ? shadowsGlsl(inputs.shadowKinds(true)) : '');
    }

    #fogNode(part: 'early' | 'late'): Node {
        const { sun, lamps, uniforms } = this.#inputs;
        const dimmed = this.#choices.dimSun ? sun?.light : undefined, dimsLamps = lamps.length > 0;
        // A material that reads a map for itself shares it with the fog.
        const glsl = this.#litGlsl(part === 'late') + SURFACE;
        const roots = part === 'late' ? [...ROOTS] : ROOTS.slice(1);
        return this.#fogNodes[part].get(this.#translator, `// ${!!dimmed} ${dimsLamps}\n${glsl}`,
            roots, uniforms, (shader) => createFogNode(shader, dimmed, dimsLamps));
    }
}

export async function loadWebGpu(renderer: WebGPURenderer): Promise<CreateBackend> {
    const [translator] = await Promise.all([Translator.create(), renderer.init()]);
    if (!is(renderer.backend, 'isWebGPUBackend'))
        throw failure('this WebGPURenderer has fallen back to WebGL2; use a WebGLRenderer there');
    return (inputs, choices) => new WebGpuBackend(renderer, translator, inputs, choices);
}

// The node that adds the fog to materials: all of it to those that are drawn after the opaque ones,
// and the dimming of the lights to those that they light.
import { Fn, materialTransmission, mix, output, positionView, screenCoordinate, vec3, vec4 }
    from 'three/tsl';
import type { AnalyticLightNode, Light, LightsNode, Node, NodeBuilder } from 'three/webgpu';
import { type Blend, blendOf, isGlass, takesFog } from '../blending.js';
import { is } from '../errors.js';
import { type Builder, columnOf, type Shader } from './shader.js';

export const ROOTS = ['brume_three_fog_at', 'brume_three_place_at', 'brume_three_lamp_share',
    'brume_lit_sun'] as const;

type Dimming = (node: AnalyticLightNode<Light>, builder: NodeBuilder) => Node<'vec3'> | undefined;

const dimmings = new WeakMap<Node, Dimming>();
const hooked = new WeakSet<LightsNode>();

/** It changes only the materials that are built with one of our fog nodes. */
export function hookLights(lights: LightsNode): void {
    if (hooked.has(lights)) return;
    hooked.add(lights);
    const theirs = lights.setupDirectLight.bind(lights);
    lights.setupDirectLight = (builder, node, data) => {
        const { fogNode, material } = builder as Builder;
        const dimming = fogNode && takesFog(material) ? dimmings.get(fogNode) : undefined;
        const share = dimming?.(node as AnalyticLightNode<Light>, builder);
        theirs(builder, node,
            share ? { ...data, lightColor: share.mul(data.lightColor as Node<'vec3'>) } : data);
    };
}

// three.js premultiplies afterwards.
function blended(blend: Blend, transmittance: Node<'vec3'>, inscatter: Node<'vec3'>): Node<'vec3'> {
    if (blend === 'multiply') return mix(vec3(1), output.rgb, transmittance);
    const dimmed = output.rgb.mul(transmittance);
    // The fog's own light is in the picture already.
    return blend === 'additive' ? dimmed : dimmed.add(inscatter);
}

/** For `scene.fogNode`. `sun` is the light to dim, if any. */
export function createFogNode(shader: Shader<typeof ROOTS[number]>, sun: Light | undefined,
    dimsLamps: boolean): Node {
    const at = [screenCoordinate.xy, positionView.z.negate()];
    const node = Fn(({ material }: NodeBuilder) => {
        const blend = blendOf(material);
        if (!blend) return output;
        const fog = shader.call<'mat3'>('brume_three_fog_at', ...at);
        const color = blended(blend, columnOf(fog, 0), columnOf(fog, 1));
        // What glass refracts has been fogged already, all the way to the eye.
        const clear = isGlass(material) ? materialTransmission : 0;
        return vec4(mix(color, output.rgb, clear), output.a);
    })();
    dimmings.set(node, (lightNode, builder) => {
        const { light } = lightNode, place = shader.call<'vec3'>('brume_three_place_at', ...at);
        if (light === sun) return shader.call('brume_lit_sun', place);
        return dimsLamps && (is(light, 'isPointLight') || is(light, 'isSpotLight'))
            ? shader.call('brume_three_lamp_share', place, lightNode.getLightVector(builder))
            : undefined;
    });
    return node;
}

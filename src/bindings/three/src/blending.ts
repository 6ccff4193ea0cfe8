// How the fog treats a material.
import { AdditiveBlending, type Material, type MeshPhysicalMaterial, MultiplyBlending,
    SubtractiveBlending } from 'three';
import { is } from './errors.js';

export type Blend = 'straight' | 'premultiplied' | 'additive' | 'multiply';

export function isGlass(material: Material): boolean {
    return (material as MeshPhysicalMaterial).transmission > 0;
}

export function takesFog(material: Material): boolean {
    return 'fog' in material && material.fog === true && !is(material, 'isRawShaderMaterial');
}

/** Undefined unless the material works out its own fog. */
export function blendOf(material: Material): Blend | undefined {
    if (!takesFog(material) || !(material.transparent || isGlass(material))) return undefined;
    if (material.blending === AdditiveBlending || material.blending === SubtractiveBlending)
        return 'additive';
    if (material.blending === MultiplyBlending) return 'multiply';
    return material.premultipliedAlpha ? 'premultiplied' : 'straight';
}

/**
 * Whether an opaque material is drawn after the fog, to stay clear of it. One that leaves no depth
 * is a sky. A ShaderMaterial's `fog` is false unless it is set, and so says nothing.
 */
export function staysClear(material: Material): boolean {
    const refuses = is(material, 'isShaderMaterial') ? material.userData.fog === false
        : 'fog' in material && material.fog === false;
    return refuses && material.depthTest && material.depthWrite;
}

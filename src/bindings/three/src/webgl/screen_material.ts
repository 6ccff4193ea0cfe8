// A material for Screen. `place` runs from 0 to 1 over the area that it covers.
import { NoBlending, ShaderMaterial, type ShaderMaterialParameters, Vector4 } from 'three';

const VERTEX = /* glsl */ `
uniform vec4 area;
varying vec2 place;

void main() {
    place = position.xy;
    gl_Position = vec4(2.0 * (area.xy + place * area.zw) - 1.0, 0.5, 1.0);
}
`;

export function screenMaterial(parameters: ShaderMaterialParameters): ShaderMaterial {
    return new ShaderMaterial({
        vertexShader: VERTEX, precision: 'highp', depthTest: false, depthWrite: false,
        blending: NoBlending, ...parameters,
        uniforms: { area: { value: new Vector4(0, 0, 1, 1) }, ...parameters.uniforms },
    });
}

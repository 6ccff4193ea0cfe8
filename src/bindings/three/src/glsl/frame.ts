// How lit.glsl reads the uniforms of src/frame.ts, and the land of src/survey.ts.
import { HEAD_TEXELS, WIDTH } from '../frame.js';

export const FRAME_GLSL = /* glsl */ `
uniform highp vec4 brume_three_head[${HEAD_TEXELS}];
uniform highp sampler2D brume_three_data, brume_three_tables, brume_three_heights;
uniform highp sampler3D brume_three_source;

#define BRUME_THREE_TEXEL(i) ivec2((i) % ${WIDTH}, (i) / ${WIDTH})
#define BRUME_DATA(i) ((i) < ${HEAD_TEXELS} ? brume_three_head[min(i, ${HEAD_TEXELS - 1})] \\
                                            : texelFetch(brume_three_data, BRUME_THREE_TEXEL(i), 0))
#define BRUME_TABLE(i) texelFetch(brume_three_tables, BRUME_THREE_TEXEL(i), 0)
#define BRUME_HEIGHT_AT(u, v) texelFetch(brume_three_heights, ivec2(u, v), 0).r
#define BRUME_SOURCE(uvw) textureLod(brume_three_source, uvw, 0.0).rgb
`;

// What both methods draw: a level camera under a roof of slats, in exponential fog. C and GLSL both
// include this file.
#ifndef FROXELS_VIEW_H
#define FROXELS_VIEW_H

#define EYE_HEIGHT 2.0
#define TANGENT 0.4663 // of half the vertical field of view
#define ASPECT (16.0 / 9.0)

#define FOG_TOP 12.0
#define DENSITY 0.06
#define SHARPNESS 0.05
#define ANISOTROPY 0.5
#define ALBEDO 0.9

#define SUN_IRRADIANCE 3.0
#define LAMP_COUNT 16
#define LAMP_X(i) (((i)&1) * 9.0 - 4.5)
#define LAMP_Y 3.0
#define LAMP_Z(i) (-8.0 - 3.5 * (i))
#define LAMP_INTENSITY 30.0
#define LAMP_RADIUS 0.05

#endif

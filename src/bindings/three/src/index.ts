export { BrumeFog, type BrumeFogOptions } from './fog.js';
export { fitLook, type LookName } from './looks.js';
export type * from './settings.js';
export type { Sun } from './sun.js';

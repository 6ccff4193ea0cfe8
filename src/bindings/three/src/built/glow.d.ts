// scripts/build.js writes this module, from the files of shaders/ that have these names.
export declare const cells: string, sources: string, gather: string, finish: string;
export declare const halos: string, reflected: string;
/** Those of internal/layout.h, after BRUME_. */
export declare const GLOW_COLUMNS: number, GLOW_ROWS: number, GLOW_LEVELS: number, SKY_ROWS: number;

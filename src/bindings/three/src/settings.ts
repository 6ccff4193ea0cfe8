// The JSON of `brume export --to json`. A key that is left out takes its default. Lengths are the
// scene's, and colours are linear RGB.

export type Triple = [number, number, number];
export type Quadruple = [number, number, number, number];

/** A long list is read again only when another array takes its place. */
export type LongList = readonly number[] | Float32Array;

export type VolumeModel = 'off' | 'constant' | 'linear' | 'rational' | 'exponential';
export type LayerModel = VolumeModel | 'uniform' | 'height' | 'custom';

export interface Wisps {
    /** How far the boundary rises and falls. 0 is none. */
    height?: number;
    /** How wide they are. 0 is 5 times the height. */
    size?: number;
    /** Their velocity, in lengths a second. */
    wind?: Triple;
    seed?: number;
}

/** What layers and volumes have in common. */
export interface Medium {
    /** Deep inside the fog, per unit of length. */
    density?: number;
    /** The density's slope at the boundary. */
    sharpness?: number;
    /** The light that opaque fog shows, besides what it scatters. */
    color?: Triple;
    /** Multiplies the density for red, green and blue. */
    extinction?: Triple;
    /** How much light it scatters. 0 is unlit fog. */
    albedo?: Triple;
    /** Between -1 and 1. Above 0, the fog glows around the sun and lamps. */
    anisotropy?: number;
    /** Above 0, it scatters as water droplets of this diameter in µm do, in place of that. */
    droplets?: number;
    /** How much it dims the sun. 1 is physical. */
    dimming?: number;
    wisps?: Wisps;
}

export interface Layer extends Medium {
    model?: LayerModel;
    /** Fog lies where ax + by + cz + d < 0, so [0, 1, 0, -h] is level at height h. */
    plane?: Quadruple;
    /** For the height model: the rise over which the density falls to 37%. */
    falloff?: number;
    /** The distance from the eye at which the fog begins. */
    start?: number;
    max_opacity?: number;
    /** From 0 to 1: the share of the land's height that the plane rises by. */
    follow?: number;
    /** For the custom model: evenly spaced densities, from the plane down to `range`. */
    table?: { range: number; densities: LongList };
}

export interface Volume extends Medium {
    model?: VolumeModel;
    shape?: 'box' | 'ellipsoid' | 'cylinder';
    /** Takes the layers' fog away, in place of adding any. */
    carve?: boolean;
    center?: Triple;
    /** Full widths. */
    size?: Triple;
    /** A quaternion: x, y, z, w. */
    rotation?: Quadruple;
}

/** A lamp glows in the fog. It lights no surface: a light of three.js does that. */
export interface Lamp {
    position?: Triple;
    /** In candela, as three.js's colour times intensity. */
    intensity?: Triple;
    direction?: Triple;
    /** In radians from the axis. */
    inner_cone?: number;
    /** 0 is a point light. */
    outer_cone?: number;
    /** 0 is no limit. */
    range?: number;
    radius?: number;
}

/** What every bounce of the sun's and the sky's light needs to know. */
export interface Scattering {
    /** The ground's height, along the first layer's normal. */
    ground?: number;
    ground_color?: Triple;
    /** The sky's radiance; with `sky`, a factor on that. */
    sky_color?: Triple;
    /** An equirectangular panorama in RGBA, from +Y down, with its middle along -Z. */
    sky?: LongList;
    sky_width?: number;
    sky_height?: number;
    /** In radians, anticlockwise seen from +Y. */
    sky_rotation?: number;
}

export interface Settings {
    format?: number;
    name?: string;
    /** Where the workbench's camera was. The fog uses your camera's place instead. */
    eye?: Triple;
    /** Likewise. */
    ortho_direction?: Triple;
    /** In seconds, for the wind. */
    time?: number;
    /** 0 is infinite. */
    sky_distance?: number;
    /** Toward the sun. */
    sun_direction?: Triple;
    sun_irradiance?: Triple;
    /** Shadow samples along a ray. 0 is the default. */
    shaft_samples?: number;
    /** Samples along a ray for each lamp. 0 is the default. */
    lamp_samples?: number;
    /** Like the next, this is for the Vulkan pass, and changes nothing here. */
    quality?: number;
    negligible_irradiance?: number;
    /** A sum of BrumeFeature, from brume/frame.h, that stay compiled in. */
    pinned_features?: number;
    /** Whether surfaces' light spreads, and lamps' light scatters more than once. */
    glow?: boolean;
    /** From 0 to 1: how fully the scene's roofs and walls keep the sky's light from the fog. */
    sky_shade?: number;
    /** The width under which things are not land. 0 is one that suits the scene. */
    follow_smoothing?: number;
    /** Up to 4. */
    layers?: Layer[];
    /** Up to 256. */
    volumes?: Volume[];
    /** Up to 1,024. */
    lamps?: Lamp[];
    /** Without it, light scatters once. */
    scattering?: Scattering;
}

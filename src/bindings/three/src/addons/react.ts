import { useFrame, useThree } from '@react-three/fiber';
import { type Ref, type RefObject, useEffect, useImperativeHandle, useRef, useState } from 'react';
import type { Object3D } from 'three';
import { BrumeFog, type BrumeFogOptions } from '../fog.js';
import { fitLook, type LookName } from '../looks.js';
import { loadPreset } from '../preset.js';
import type { Settings } from '../settings.js';
import type { Sun } from '../sun.js';

type MaybeRef<T> = T | RefObject<T | null> | null;

export interface BrumeProps extends Omit<BrumeFogOptions, 'sun' | 'anchor'> {
    /** A URL, JSON text or an object. */
    preset?: Settings | string;
    /** Without a preset: a built-in look, fitted to the scene as it is when this mounts. */
    look?: LookName;
    sun?: MaybeRef<Sun>;
    anchor?: MaybeRef<Object3D>;
    /** In seconds, for the wind. Without it, the time runs. */
    time?: number;
    /** Gets the fog, once that has loaded. */
    ref?: Ref<BrumeFog | null>;
}

function current<T extends Object3D>(given: MaybeRef<T> | undefined): T | undefined {
    return (given && 'current' in given ? given.current : given) ?? undefined;
}

/** Fogs the scene of the Canvas that holds it, with an EffectComposer or without. */
export function Brume(props: BrumeProps): null {
    const { preset, look = 'default', sun, keepSun, ref } = props;
    const gl = useThree((state) => state.gl), scene = useThree((state) => state.scene);
    const get = useThree((state) => state.get);
    const [fog, setFog] = useState<BrumeFog | null>(null);
    const [failed, setFailed] = useState<{ error: unknown }>();
    const isCurrent = useRef<Settings | string>(undefined);
    // An object that is written in place is a new one in each render.
    const source = typeof preset === 'object' ? JSON.stringify(preset) : preset;
    const load = () => source ?? fitLook(look, scene, get().camera);
    const fail = (error: unknown) => setFailed({ error });
    useImperativeHandle<BrumeFog | null, BrumeFog | null>(ref, () => fog, [fog]);

    useEffect(() => {
        let isWanted = true;
        isCurrent.current = source ?? look;
        const loading = Promise.resolve(load()).then((settings) =>
            isWanted ? BrumeFog.load(gl, settings, { sun: current(sun), keepSun }) : null);
        loading.then((loaded) => isWanted && setFog(loaded), fail);
        return () => {
            isWanted = false;
            setFog(null);
            loading.then((loaded) => loaded?.dispose(), () => undefined);
        };
    }, [gl, scene, sun, keepSun]);

    // Other settings go into the same fog, which keeps its shaders.
    useEffect(() => {
        if (!fog || isCurrent.current === (source ?? look)) return;
        const wanted = isCurrent.current = source ?? look;
        Promise.resolve(load()).then(loadPreset).then((settings) => {
            if (isCurrent.current !== wanted) return;
            const kept = keepSun ? { sun_direction: undefined, sun_irradiance: undefined } : {};
            fog.settings = { ...settings, ...kept, time: fog.settings.time };
            get().invalidate();
        }, fail);
    }, [fog, source, look]);

    useEffect(() => fog?.attach(scene), [fog, scene]);
    useEffect(() => get().invalidate());

    // Before the frames of others, which may draw the scene.
    useFrame((_, seconds) => {
        if (!fog) return;
        const { time, anchor, dimSun = true, lights = true, resolution = 1 } = props;
        fog.settings.time = time ?? (fog.settings.time ?? 0) + seconds;
        Object.assign(fog, { dimSun, lights, resolution, anchor: current(anchor) });
        fog.samples = props.samples ?? fog.samples;
    }, -1);

    if (failed) throw failed.error;
    return null;
}

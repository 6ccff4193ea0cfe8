/** Gives an object these properties for the length of a call. */
export function replacing<T extends object, R>(object: T, changes: Partial<T>, call: () => R): R {
    const before = Object.fromEntries(
        Object.keys(changes).map((key) => [key, object[key as keyof T]]));
    Object.assign(object, changes);
    try {
        return call();
    } finally {
        Object.assign(object, before);
    }
}

// The controls and their keys. The form holds every choice, and the address a copy of it.
import { choicesOf, MEANINGS, tuned, UNITS } from './looks.js';

/** @param {string} selector */
const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));
const form = /** @type {HTMLFormElement} */ (find('#panel'));
const inputs = [...form.querySelectorAll('input')];
const read = () =>
    /** @type {import('./looks.js').Choices} */ (Object.fromEntries(new FormData(form)));

/**
 * What is no choice is ignored, and a slider keeps a number within its range.
 * @param {import('./looks.js').Choices} choices
 */
function write(choices) {
    for (const input of inputs) {
        const value = choices[input.name];
        if (input.type === 'radio' && input.value === value) input.checked = true;
        if (input.type === 'range' && value && isFinite(Number(value))) input.value = value;
    }
}

function show() {
    find('#meaning').textContent = MEANINGS[read().model ?? ''] ?? '';
    for (const { name, value, type, nextElementSibling: output } of inputs)
        if (type === 'range' && output) output.textContent = value + UNITS[name];
}

/** @param {KeyboardEvent} event */
function press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
    if (document.querySelector('dialog[open]')) return;
    // On a button, Space is that button's.
    if (event.code === 'Space' && !(event.target instanceof HTMLButtonElement)) {
        event.preventDefault();
        find('#wind').click();
    }
    if (event.key.toLowerCase() === 'r') find('#home').click();
    // By the key's place, since some layouts need Shift for a digit.
    const digit = /^(?:Digit|Numpad)([1-4])$/.exec(event.code)?.[1];
    const model = inputs.filter(({ name }) => name === 'model')[Number(digit) - 1];
    // Space would otherwise choose the model that has the focus.
    model?.focus({ preventScroll: true });
    model?.click();
}

/** It fires `input` when the settings have changed, and `home` to reset the view. */
export class Panel extends EventTarget {
    isWindy = false;
    /** @type {import('brume-three').Settings} */
    settings = {};
    #looks;

    /**
     * @param {Record<string, import('brume-three').Settings>} looks
     * @param {boolean} isWindy at first
     */
    constructor(looks, isWindy) {
        super();
        this.#looks = looks;
        const address = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
        write(address);
        write(choicesOf(this.#look));
        write(address);
        this.#tune();
        this.#blow(isWindy);

        form.addEventListener('input', ({ target }) => {
            if (target instanceof HTMLInputElement && target.name === 'look')
                write(choicesOf(this.#look));
            this.#tune();
        });
        // Not on each input, of which browsers allow only so many.
        form.addEventListener('change', ({ target }) => {
            history.replaceState(null, '', `#${new URLSearchParams(read())}`);
            // A canvas keeps its first kind of context.
            if (target instanceof HTMLInputElement && target.name === 'renderer') location.reload();
        });
        window.addEventListener('hashchange', () => location.reload());
        window.addEventListener('keydown', press);
        find('#wind').addEventListener('click', () => this.#blow(!this.isWindy));
        find('#home').addEventListener('click', () => this.dispatchEvent(new Event('home')));
        find('#take').addEventListener('click', () => this.#offer());
        form.hidden = false;
    }

    get choices() {
        return read();
    }

    get #look() {
        return this.#looks[read().look ?? ''] ?? {};
    }

    #tune() {
        this.settings = { ...tuned(this.#look, read()), time: this.settings.time ?? 0 };
        show();
        this.dispatchEvent(new Event('input'));
    }

    /** @param {boolean} isWindy */
    #blow(isWindy) {
        this.isWindy = isWindy;
        find('#wind').ariaPressed = String(isWindy);
        find('#wind span').textContent = isWindy ? 'on' : 'off';
    }

    #offer() {
        const text = JSON.stringify({ ...this.settings, time: 0 }, null, 4);
        find('dialog a').setAttribute('href', `data:application/json,${encodeURIComponent(text)}`);
        /** @type {HTMLDialogElement} */ (find('dialog')).showModal();
    }
}

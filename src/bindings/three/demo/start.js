// Starts the demo, or says why it cannot.
const notice = /** @type {HTMLElement} */ (document.getElementById('notice'));

/** @param {string} text nothing hides the notice */
function say(text) {
    notice.textContent = text;
    notice.hidden = !text;
}

/** @param {unknown} error */
const sayFailed = (error) =>
    say(`The demo failed: ${error instanceof Error ? error.message : error}`);

window.addEventListener('error', (event) => sayFailed(event.message));
try {
    const { run } = await import('./demo.js');
    await run(/** @type {HTMLCanvasElement} */ (document.querySelector('canvas')), say);
} catch (error) {
    sayFailed(error);
}

export {};

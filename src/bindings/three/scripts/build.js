// Builds dist/: the TypeScript, and libbrume as WebAssembly. It needs the whole checkout.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const root = '../../..';
const build = `${root}/build-wasm`;
const NEEDS = `The package needs CMake, clang, lld, wasi-libc and the headers of Vulkan and volk.
On Debian and Ubuntu, scripts/install-packages three installs them. Elsewhere, set WASI_SDK_PATH
to a wasi-sdk.`;

/**
 * Shows the output only of a failure.
 * @param {string} advice
 * @param {string} program
 * @param {string[]} words
 */
function run(advice, program, ...words) {
    const result = spawnSync(program, words, { encoding: 'utf8' });
    if (result.status === 0) return;
    console.error(result.error?.message ?? result.stdout + result.stderr);
    console.error(advice);
    process.exit(1);
}

run(NEEDS, 'cmake', '-S', 'wasm', '-B', build, '--toolchain', 'toolchain.cmake',
    '-DCMAKE_BUILD_TYPE=Release');
run('libbrume did not build.', 'cmake', '--build', build, '--parallel', '2');

rmSync('dist', { recursive: true, force: true });
run('The TypeScript did not build. It needs npm ci first.', process.execPath,
    'node_modules/typescript/bin/tsc', '--project', 'tsconfig.build.json');
// As text in a module, it needs no setting in any bundler or server.
mkdirSync('dist/built');
for (const name of ['library', 'looks', 'survey', 'translator']) {
    const base64 = readFileSync(`${build}/${name}.wasm`).toString('base64');
    writeFileSync(`dist/built/${name}.js`, `export default '${base64}';\n`);
}
// lit.glsl leaves out surfaces' glow, which needs a whole picture.
const glow = ['fog/glow/cells', 'fog/glow/sources', 'fog/glow/gather', 'fog/glow/finish',
    'brume/internal/halos', 'brume/internal/reflected'].map((path) => {
    const text = readFileSync(`${root}/shaders/${path}.glsl`, 'utf8').replace(/ *\/\/.*|\r/g, '');
    return [basename(path), JSON.stringify(`\n${text}`)];
});
const sizes = readFileSync(`${root}/shaders/brume/internal/layout.h`, 'utf8')
    .matchAll(/#define BRUME_(GLOW_(?:COLUMNS|ROWS|LEVELS)|SKY_ROWS) (\d+)/g);
writeFileSync('dist/built/glow.js', [...glow, ...Array.from(sizes, (found) => found.slice(1))]
    .map(([name, value]) => `export const ${name} = ${value};\n`).join(''));
copyFileSync(`${root}/LICENSE`, 'dist/LICENSE');

// A library as its user meets it: the README's first example from ESM, from CJS and through the compiler.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { brokenPromise, codeBlocks, promisedLines } from './doc-examples';
import { readText, run } from './sandbox';
import type { Package } from './workspace';

const TSC = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const IMPORT = /^import\s[^;]*;$/gm;

/** CJS has no `await` at the top level, so the body goes into a function. */
function wrapBody(example: string): string {
  return `${example.match(IMPORT)?.join('\n')}\nvoid (async () => {\n${example.replace(IMPORT, '')}\n})();\n`;
}

function toCommonJs(example: string): string {
  return wrapBody(example).replace(/^import\s+([^;]*?)\s+from\s+('[^']*');$/gm, 'const $1 = require($2);');
}

export function checkLibrary({ name, entries }: Package, project: string): void {
  const readme = readText(project, 'node_modules', name, 'README.md');
  const example = codeBlocks(readme).find(({ language }) => language === 'js')?.code ?? '';
  assert(promisedLines(example).length > 0, `The README of ${name} needs a first example that shows what it prints.`);
  assert.match(readText(project, 'node_modules', name, 'LICENSE'), /MIT License/);

  const scripts = {
    'example.mjs': `${entries.map((entry) => `import '${entry}';`).join('\n')}\n${example}`,
    'example.cjs': `${entries.map((entry) => `require('${entry}');`).join('\n')}\n${toCommonJs(example)}`,
  };
  for (const [file, script] of Object.entries(scripts)) {
    writeFileSync(join(project, file), script);
    // Node 20.19 can require an ES module; earlier releases of Node 20 cannot.
    const output = run(project, process.execPath, '--no-experimental-require-module', file);
    assert.equal(brokenPromise(example, output), undefined, `${name}, ${file}:\n${output}`);
  }

  const typed = `${entries.map((entry, index) => `export type * as entry${index} from '${entry}';`).join('\n')}\n${wrapBody(example)}`;
  for (const file of ['typed.mts', 'typed.cts']) writeFileSync(join(project, file), typed);
  run(
    project,
    process.execPath,
    TSC,
    '--noEmit',
    '--strict',
    '--module',
    'node16',
    '--target',
    'es2022',
    'typed.mts',
    'typed.cts',
  );
}

import { fileURLToPath } from 'node:url';
import { build, type Plugin } from 'esbuild';

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

async function bundleWorker(): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [path('../src/run/threads/worker.ts')],
    tsconfig: path('../../../tsconfig.json'),
    bundle: true,
    format: 'iife',
    target: 'es2022',
    minify: true,
    write: false,
  });
  return outputFiles[0].text;
}

/** An esbuild plugin that puts the bundled worker in the place of src/run/threads/worker-source.ts. */
export function inlineWorker(): Plugin {
  return {
    name: 'inline-worker',
    setup(bundler): void {
      bundler.onLoad({ filter: /threads[\\/]worker-source\.ts$/ }, async () => ({
        contents: `export const WORKER_SOURCE = ${JSON.stringify(await bundleWorker())};`,
      }));
    },
  };
}

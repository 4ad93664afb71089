import { defineConfig, type Options } from 'tsup';

const command: Options = { entry: ['src/netplan.ts'], format: 'esm', target: 'node20', splitting: true, clean: true };

export default defineConfig([
  command,
  // The repository's own `netplan`, for installs from git, where the sibling packages are not there to import.
  {
    ...command,
    outDir: 'bundle',
    noExternal: [/^(?!highs$)/],
    external: ['highs'],
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
  },
]);

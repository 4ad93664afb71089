import { defineConfig } from 'vite';

export default defineConfig({
  // The site works from any folder of any static host.
  base: './',
  // Workers as modules can fetch each reader and solver when it is first needed.
  worker: { format: 'es' },
  build: { target: 'es2022', assetsInlineLimit: 0 },
});

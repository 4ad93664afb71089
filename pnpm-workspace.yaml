packages:
  - packages/*
  - apps/*

# Lets `pnpm test` and `pnpm netplan` work on a fresh clone.
verifyDepsBeforeRun: install

onlyBuiltDependencies:
  - esbuild

catalog:
  commander: ^14.0.3
  esbuild: ^0.27.7
  fast-check: ^4.11.1
  graphology: ^0.26.0
  graphology-dag: ^0.4.1
  graphology-types: ^0.24.8
  graphology-utils: ^2.5.2
  highs: ^1.15.4
  playwright-core: ^1.66.1
  vite: ^8.4.4

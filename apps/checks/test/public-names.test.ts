import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { packages, ROOT } from '../src/workspace';

// A name that leaves this snapshot breaks someone's program, and one that enters it is a promise.
it('exports the names of the snapshot, types included', async () => {
  const { options } = ts.getParsedCommandLineOfConfigFile(join(ROOT, 'tsconfig.json'), {}, ts.sys);
  const entries = packages()
    .flatMap((each) => each.entries)
    .filter((entry) => !entry.includes('/internal'));
  const files = entries.map(
    (entry) => ts.resolveModuleName(entry, join(ROOT, 'x.ts'), options, ts.sys).resolvedModule.resolvedFileName,
  );
  const program = ts.createProgram(files, { ...options, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const sections = entries.map((entry, index) => {
    const names = checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(files[index])))
      .map((symbol) => {
        const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
        return `  ${target.flags & ts.SymbolFlags.Value ? '' : 'type '}${symbol.name}`;
      });
    return [entry, ...names.sort((a, b) => a.includes('type ') - b.includes('type ') || (a < b ? -1 : 1))].join('\n');
  });
  await expect(`${sections.join('\n\n')}\n`).toMatchFileSnapshot('public-names.txt');
});

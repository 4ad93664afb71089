import type { Command } from 'commander';
import { withExamples } from '../flags';
import { checkSaving, type InputFlags, openPlan, savePlan, withInputFlags } from '../plan-files';
import { counted } from '../report/text';
import type { Run } from '../run';

export function convertCommand(program: Command, run: Run): void {
  const command = program
    .command('convert')
    .description('save a plan in another format')
    .argument('<in>', 'a plan in any format; - is standard input')
    .argument('<out>', 'a name that ends in .json, .csv, .tsv, .xlsx or .xml (MS Project)')
    .option('--json', 'print the number of tasks as JSON');
  withExamples(withInputFlags(command), ['convert site.xer site.xml', 'convert tasks.xlsx plan.json --sheet 2']);
  command.action((source: string, target: string, flags: InputFlags & { json?: boolean }) =>
    run.eachFile([source], flags, async () => {
      await checkSaving(target, source);
      const plan = await openPlan(source, flags, run);
      await savePlan(plan, target, run);
      return {
        result: { file: target, taskCount: plan.tasks.length },
        report: (page) => page.paragraph(`Saved ${counted(plan.tasks.length, 'task')} in ${target}.`),
      };
    }),
  );
}

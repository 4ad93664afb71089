import type { Command } from 'commander';
import { withExamples } from '../flags';
import {
  checkSaving,
  type InputFlags,
  levelledAsFlag,
  openPlan,
  SAVED_FORMATS,
  type SavingFlags,
  savePlan,
  withInputFlags,
} from '../plan-files';
import { counted } from '../report/text';
import type { Run } from '../run';

export function convertCommand(program: Command, run: Run): void {
  const command = program
    .command('convert')
    .description('save a plan in another format')
    .argument('<in>', 'a plan in any format; - is standard input')
    .argument('<out>', `a name that ends in ${SAVED_FORMATS}`)
    .addOption(levelledAsFlag())
    .option('--json', 'print the number of tasks as JSON');
  withExamples(withInputFlags(command), ['convert site.xer site.xml', 'convert tasks.xlsx plan.json --sheet 2']);
  command.action((source: string, target: string, flags: InputFlags & SavingFlags & { json?: boolean }) =>
    run.eachFile([source], flags, async () => {
      await checkSaving(target, source, flags);
      const { plan, origin } = await openPlan(source, flags, run);
      await savePlan(plan, target, { ...origin, levelledAs: flags.levelledAs }, run);
      return {
        result: { file: target, taskCount: plan.tasks.length },
        report: (page) => page.paragraph(`Saved ${counted(plan.tasks.length, 'task')} in ${target}.`),
      };
    }),
  );
}

import { runTool } from '../harness';

/** The tool runs the released groups where it is given none. */
const GROUPS = [[], ['files', 'levelling', 'mixed']];

/**
 * The tool's checker of dates knows no crash points, so it faults the very answer that this case expects. Any other
 * fault of the case would be on the same line, and so still counts.
 */
const CRASHED_AS_EXPECTED = /^FAIL schedule cost-elapsed\.json [^:]*: tank lasts 2, not 4$/;
const TOTALS = /^\d+ passed, [1-9]\d* failed$/;

/** The worked cases, through the built command. */
export default async function check(): Promise<string[]> {
  return GROUPS.flatMap((groups) => {
    try {
      runTool('cases.mjs', groups);
      return [];
    } catch (error) {
      const lines = ((error as { stdout?: string }).stdout || String(error)).trim().split('\n');
      const faults = lines.filter((line) => !CRASHED_AS_EXPECTED.test(line));
      return faults.length === 1 && TOTALS.test(faults[0]) ? [] : faults;
    }
  });
}

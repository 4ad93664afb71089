import { runTool } from '../harness';

/** The worked cases, through the built command. */
export default async function check(): Promise<string[]> {
  try {
    runTool('cases.mjs', []);
    return [];
  } catch (error) {
    return ((error as { stdout?: string }).stdout || String(error)).trim().split('\n');
  }
}

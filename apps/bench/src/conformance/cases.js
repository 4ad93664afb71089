import { runTool } from '../harness';
/** The tool runs the released groups where it is given none. */
const GROUPS = [[], ['files']];
/** The worked cases, through the built command. */
export default async function check() {
    return GROUPS.flatMap((groups) => {
        try {
            runTool('cases.mjs', groups);
            return [];
        }
        catch (error) {
            return (error.stdout || String(error)).trim().split('\n');
        }
    });
}

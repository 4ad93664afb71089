import { dataFiles, runTool } from './harness';
/** The unstarted tasks of these files, and how many get the early and the late dates that are stored with them. */
export function dateAgreement(set, files) {
    return JSON.parse(runTool('dates.mjs', dataFiles(set, files)).trim().split('\n').pop());
}

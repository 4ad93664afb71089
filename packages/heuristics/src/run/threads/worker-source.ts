/**
 * worker.ts and all that it imports, as one script. The build fills it in (see build/inline-worker.ts), so that a
 * worker needs no file beside the bundle, whatever makes that bundle. Unbuilt sources run on the calling thread alone.
 */
export const WORKER_SOURCE: string = '';

import { library } from '../../config/tsup.ts';
import { inlineWorker } from './build/inline-worker.ts';

// With one entry there is nothing to share. Left unset, only the ESM build is split, and loads the worker when needed.
export default library({ esbuildPlugins: [inlineWorker()], splitting: undefined });

import { library } from '../../config/tsup.ts';
import { inlineWorker } from './build/inline-worker.ts';

export default library({ esbuildPlugins: [inlineWorker()] });

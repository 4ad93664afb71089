import { library } from '../../config/tsup.ts';

// The CommonJS build of jsonc-parser breaks when a user bundles it for Node, so its ES modules are built in.
export default library({
  esbuildOptions(options) {
    options.mainFields = ['module', 'main'];
  },
});

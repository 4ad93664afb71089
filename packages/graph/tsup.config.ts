import { library } from '../../config/tsup.ts';

// A chunk of its own lets bundlers drop graphology for those who never call `toGraphology`.
export default library({ entry: { 'to-graphology': 'src/graphology/to-graphology.ts' } });

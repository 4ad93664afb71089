export { importMspdi } from './read';
export { exportMspdi } from './write';

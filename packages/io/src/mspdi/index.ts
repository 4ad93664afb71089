export { readMspdi } from './read';
export { writeMspdi } from './write';

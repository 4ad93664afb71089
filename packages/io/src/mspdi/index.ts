export { readMspdi } from './read';

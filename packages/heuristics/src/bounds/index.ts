export { staticBound } from './static-bound';

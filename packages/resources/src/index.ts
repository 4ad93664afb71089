export { NetplanError } from '@netplan/graph';

export { NetplanError } from '@netplan/graph/core';

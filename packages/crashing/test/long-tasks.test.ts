import { expect, test } from 'vitest';
import { crash } from '../src';

test('a small float that never shrinks does not cut a long move into as many steps', () => {
  const tasks = [
    { id: 'long', duration: 1e10, crash: [{ duration: 5e9, cost: 7 }] },
    { id: 'a', duration: 2, after: ['long'] },
    { id: 'b', duration: 1, after: ['long'] },
  ];
  expect(crash({ tasks, indirectCost: 1 })).toMatchObject({ status: 'optimal', duration: 5e9 + 2, cost: 7 });
});

import { expect, it } from 'vitest';
import { Random } from '../src/core/random';
import { ranksOf, risingOrder } from '../src/timing/ranks';

it('ranks and orders times as a plain sort does', () => {
  const random = new Random(1);
  const special = [0, -0, Infinity, -Infinity, 0.1 + 0.2, 0.3, 1.8e9, -1];
  for (let count = 0; count < 200; count++) {
    const times = Float64Array.from({ length: count }, () =>
      random.below(4) === 0 ? special[random.below(special.length)] : random.below(count) / 3,
    );
    const { distinct, rank } = ranksOf(times);
    expect([...distinct]).toEqual([...new Set(times)].sort((a, b) => a - b));
    expect(Array.from(rank, (place) => distinct[place])).toEqual(Array.from(times, (time) => time + 0));
    expect([...risingOrder(times)]).toEqual([...times.keys()].sort((a, b) => times[a] - times[b] || 0));
  }
});

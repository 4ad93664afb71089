import { expect, test } from 'vitest';
import { evaluateFlow, improveFlow } from '../src';
import { route, withRandomFlow } from './support/flows';
import { faultsOf } from './support/oracle';
import { CREW_RULES, EVERY_LINK, fixture, randomPlan } from './support/plans';

function afterMove(flow, { removed, added }) {
  const units = new Map();
  for (const arc of [...flow, ...added, ...removed.map((gone) => ({ ...gone, units: -gone.units }))]) {
    const key = JSON.stringify([arc.resource, arc.from, arc.to]);
    units.set(key, { ...arc, units: arc.units + (units.get(key)?.units ?? 0) });
  }
  return [...units.values()].filter((arc) => arc.units !== 0 && arc.from !== arc.to);
}

test('units move from tasks with float to critical ones', () => {
  const { initialDuration, duration, moves } = improveFlow(fixture('two-crews'));
  expect(initialDuration).toBe(17);
  expect(duration).toBeLessThanOrEqual(14);
  expect(moves.some(({ receiver }) => receiver === 'A4')).toBe(true);
  expect(moves.reduce((sum, { gain }) => sum + gain, 0)).toBeCloseTo(17 - duration, 9);
});

test.each(CREW_RULES)('under %s the listed moves lead to the result, one valid flow after another', (crewRule) => {
  let improved = 0;
  for (let seed = 1; seed <= 50; seed++) {
    const plan = withRandomFlow(randomPlan(seed, { links: seed % 2 ? EVERY_LINK : ['FS'], crowding: 0.3 }), seed);
    const result = improveFlow(plan, { crewRule });
    expect(faultsOf(plan, result, crewRule), `seed ${seed}`).toEqual([]);
    let { flow, duration } = evaluateFlow(plan, { crewRule });
    for (const move of result.moves) {
      ({ flow, duration } = evaluateFlow({ ...plan, flow: afterMove(flow, move) }, { crewRule }));
      expect(duration).toBeCloseTo(move.duration, 7);
      expect(move.gain).toBeGreaterThanOrEqual(0);
    }
    expect(duration).toBeCloseTo(result.duration, 7);
    improved += Number(result.duration < result.initialDuration);
  }
  expect(improved).toBeGreaterThan(25);
});

test('only listed moves are taken', () => {
  const plan = { ...fixture('two-crews-listed'), flow: fixture('two-crews').flow };
  const result = improveFlow(plan);
  expect(faultsOf(plan, result)).toEqual([]);
  expect(result.duration).toBeLessThanOrEqual(14);
});

test('a missed deadline comes before the duration', () => {
  const tasks = [
    { id: 'a', duration: 2, uses: { r: 1 } },
    { id: 'b', duration: 2, uses: { r: 1 }, deadline: 2 },
    { id: 'cure', duration: 5, after: ['a'] },
  ];
  const result = improveFlow({ resources: [{ id: 'r', capacity: 1 }], tasks, flow: route('a', 'b') });
  expect(result).toMatchObject({ duration: 9, warnings: [], moves: [{ task: 'b', gain: -2 }] });
});

test('it says so when time runs out', () => {
  expect(improveFlow(fixture('two-crews'), { timeLimit: 0 }).warnings).toEqual([expect.stringContaining('time limit')]);
});

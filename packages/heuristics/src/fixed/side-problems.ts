// Engines on a problem that is narrower or wider than the plan. They get an incumbent of their own, and only what holds
// for the plan is passed back.
import { Incumbent } from '../model/engine';
import type { Problem, Solution } from '../model/problem';
import type { Strategy } from '../model/solver';
import { isValid } from '../model/validity';

type Strategies = (own: Incumbent) => Strategy[];

/** Calls `exchange` before and after each step. */
function coupled(strategies: Strategies, shared: Incumbent, exchange: (own: Incumbent) => void): Strategy[] {
  const own = new Incumbent();
  return strategies(own).map(({ create, share }) => ({
    share,
    create: () => {
      exchange(own);
      const engine = own.isSettled ? undefined : create();
      const step = (schedulesLeft: number): boolean => {
        exchange(own);
        own.schedules = shared.schedules;
        const goesOn = !own.isSettled && engine?.step(schedulesLeft) === true;
        shared.schedules = own.schedules;
        exchange(own);
        return goesOn;
      };
      return { step };
    },
  }));
}

/** Every schedule of `problem` is one of the plan, but its bounds do not hold for the plan. */
export function onRestriction(problem: Problem, shared: Incumbent, strategies: Strategies): Strategy[] {
  let examined: Solution | undefined;
  return coupled(strategies, shared, (own) => {
    if (own.best !== undefined) shared.offer(own.best);
    own.raiseBound(shared.lowerBound);
    if (shared.best === examined || shared.best === own.best) return;
    examined = shared.best;
    if (examined !== undefined && isValid(problem, examined)) own.offer(examined);
  });
}

/** The bounds of these engines hold for the plan, but their schedules need not be valid. */
export function onRelaxation(shared: Incumbent, strategies: Strategies): Strategy[] {
  return coupled(strategies, shared, (own) => {
    if (shared.best !== undefined) own.offer(shared.best);
    own.raiseBound(shared.lowerBound);
    shared.raiseBound(own.lowerBound);
  });
}

/** Each schedule of a case is one of the plan and each of the plan is in some case, so the least of their bounds holds. */
export function onCases(
  cases: Problem[],
  shared: Incumbent,
  strategies: (problem: Problem, own: Incumbent) => Strategy[],
): Strategy[] {
  const bounds = cases.map(() => 0);
  return cases.flatMap((problem, index) =>
    coupled(
      (own) => strategies(problem, own),
      shared,
      (own) => {
        if (own.best !== undefined) shared.offer(own.best);
        if (shared.best !== undefined) own.offer(shared.best);
        own.raiseBound(shared.lowerBound);
        bounds[index] = own.lowerBound;
        shared.raiseBound(Math.min(...bounds));
      },
    ),
  );
}

import { StepProfile } from '../search/step-profile';
import type { Problem } from './problem';

/** Per resource, a profile with all its units free. */
export function emptyProfiles({ capacity, capacitySteps }: Problem): StepProfile[] {
  return capacitySteps.map((steps, resource) => {
    const profile = new StepProfile(capacity[resource]);
    profile.reset(steps);
    return profile;
  });
}

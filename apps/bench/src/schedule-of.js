import { schedule } from '@netplan/heuristics';
/** `schedule`, for a plan that is known to have one. */
export async function scheduleOf(plan, options) {
    const result = await schedule(plan, options);
    if (result.reason !== undefined)
        throw new Error(result.reason);
    return result;
}

import type { Stop } from "../service/apiTypes";
import { taskAt } from "../service/task";

/** The headline of a stop, and any broken bikes that come on top of it. */
export function jobAt(stop: Stop) {
  const [task, broken] = [taskAt(stop), stop.broken ?? 0];
  return stop.bikes === 0 && broken > 0
    ? { task: "broken" as const, count: broken, alsoBroken: 0 }
    : { task, count: Math.abs(stop.bikes), alsoBroken: broken };
}

import type { Stop } from "../../service/apiTypes";
import { taskAt } from "../../service/task";

/** The main task of a stop, and any broken bikes that come on top of it. */
export function jobAt(stop: Stop) {
  const broken = stop.broken ?? 0;
  if (stop.bikes === 0 && broken > 0) return { task: "broken" as const, count: broken, alsoBroken: 0 };
  return { task: taskAt(stop), count: Math.abs(stop.bikes), alsoBroken: broken };
}

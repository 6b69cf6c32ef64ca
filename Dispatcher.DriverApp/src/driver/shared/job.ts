import type { Stop } from "../../service/apiTypes";
import { taskAt } from "../../service/task";
import { strings } from "../words/strings";

/** The main task of a stop, and any broken bikes that come on top of it. */
export function jobAt(stop: Stop) {
  const broken = stop.broken ?? 0;
  if (stop.bikes === 0 && broken > 0) return { task: "broken" as const, count: broken, alsoBroken: 0 };
  return { task: taskAt(stop), count: Math.abs(stop.bikes), alsoBroken: broken };
}

export const hasWork = (stop: Stop) => stop.bikes !== 0 || stop.broken > 0;

/** Such as "DROP OFF 5". */
export function describeJob(stop: Stop): string {
  const { task, count } = jobAt(stop);
  return count > 0 ? `${strings.task[task]} ${count}` : strings.task[task];
}

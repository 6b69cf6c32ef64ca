import type { Stop, VanView } from "../../service/apiTypes";

export const NO_WORK: VanView["work"] = { stops: 0, pickedUp: 0, droppedOff: 0, brokenCollected: 0, km: 0 };

/** A view that an older release stored on the phone lacks the fields that were added since. */
export function withNewFields(view: VanView): VanView {
  const stops = view.plan.stops.map((stop): Stop => ({ ...stop, km: stop.km ?? 0, stock: stop.stock ?? null }));
  const plan = { ...view.plan, stops, break: view.plan.break ?? null };
  return { ...view, plan, owedBreak: view.owedBreak ?? null, work: view.work ?? NO_WORK };
}

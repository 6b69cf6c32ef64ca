export const formatNumber = (value: number, decimals = 0) =>
  value.toLocaleString("en-GB", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });

export const countWithNoun = (count: number, noun: string) => `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;

/** Bikes above zero are dropped off, and below zero picked up. */
export function describeMove(bikes: number): string {
  if (bikes === 0) return "Nothing to move";
  return `${bikes < 0 ? "Pick up" : "Drop off"} ${Math.abs(bikes)}`;
}

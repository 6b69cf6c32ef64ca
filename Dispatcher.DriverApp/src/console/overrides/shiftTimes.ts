import type { Time } from "../../service/apiTypes";

const DAY_MS = 86_400_000;

/** What the city's clocks show at an instant, as if that were UTC. */
function wallClock(instant: number, timeZone: string): number {
  const zone = new Intl.DateTimeFormat("en-GB", { timeZone, timeZoneName: "longOffset" }).format(instant);
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(zone) ?? [];
  return instant + (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}

function instantOf(wall: number, timeZone: string): number {
  const near = wall - (wallClock(wall, timeZone) - wall);
  return wall - (wallClock(near, timeZone) - near);
}

/** The first shift between two times of day (HH:MM, in the city) that is not over yet. It may cross midnight. */
export function shiftTimes(from: string, to: string, now: Time, timeZone: string): { from: Time; to: Time } {
  const sinceMidnight = (time: string) => Date.parse(`1970-01-01T${time}Z`);
  const wallNow = wallClock(Date.parse(now), timeZone);
  let end = Math.floor(wallNow / DAY_MS) * DAY_MS + sinceMidnight(to);
  if (end <= wallNow) end += DAY_MS;
  const length = (sinceMidnight(to) - sinceMidnight(from) + DAY_MS) % DAY_MS;
  const written = (wall: number) => new Date(instantOf(wall, timeZone)).toISOString().replace(".000", "");
  return { from: written(end - length), to: written(end) };
}

export const hoursAfter = (time: Time, hours: number): Time =>
  new Date(Date.parse(time) + hours * 3_600_000).toISOString().replace(".000", "");

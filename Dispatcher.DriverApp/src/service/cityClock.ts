import type { Time } from "./apiTypes";

/** Writes times as the city's clocks show them, wherever the browser is. */
export interface CityClock {
  time(at: Time): string;
  date(at: Time): string;
}

/** An offset of zero does not count: it may only mean that the time is in UTC. */
const OFFSET = /[+-](?!00:00)\d\d:\d\d$/;

/** A time that states its offset is shown with that offset, because a device's time-zone data may be out of date. */
export function cityClock(timeZone: string, locale: string): CityClock {
  function formatter(options: Intl.DateTimeFormatOptions) {
    const inUtc = new Intl.DateTimeFormat(locale, { ...options, timeZone: "UTC" });
    return (at: Time) =>
      OFFSET.test(at) ? inUtc.format(localMs(at)) : new Date(at).toLocaleString(locale, { ...options, timeZone });
  }
  return {
    time: formatter({ hour: "2-digit", minute: "2-digit", hourCycle: "h23" }),
    date: formatter({ weekday: "short", day: "numeric", month: "short" }),
  };
}

export const secondsBetween = (from: Time, to: Time) => (Date.parse(to) - Date.parse(from)) / 1000;

/** The result has the same offset. */
export function secondsAfter(at: Time, seconds: number): Time {
  const offset = at.match(OFFSET)?.[0] ?? "Z";
  return new Date(localMs(at) + seconds * 1000).toISOString().replace("Z", offset);
}

/** The time on the city's clocks, read as if it were UTC. */
const localMs = (at: Time) => Date.parse(at.replace(OFFSET, "Z"));

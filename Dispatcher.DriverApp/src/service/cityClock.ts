import type { Time } from "./apiTypes";

/** Writes times as the city's clocks show them, wherever the browser is. */
export interface CityClock {
  time(at: Time): string;
  date(at: Time): string;
}

export function cityClock(timeZone: string, locale: string): CityClock {
  const time = new Intl.DateTimeFormat(locale, { timeZone, hour: "2-digit", minute: "2-digit", hourCycle: "h23" });
  const date = new Intl.DateTimeFormat(locale, { timeZone, weekday: "short", day: "numeric", month: "short" });
  return { time: (at) => time.format(Date.parse(at)), date: (at) => date.format(Date.parse(at)) };
}

export const secondsBetween = (from: Time, to: Time) => (Date.parse(to) - Date.parse(from)) / 1000;

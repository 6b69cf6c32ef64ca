import type { Position } from "../../service/apiTypes";

/** The address that opens the device's own maps app. An iPad calls itself a Macintosh. */
export function directionsTo({ lat, lon }: Position, userAgent: string): string {
  if (/Android/.test(userAgent)) return `geo:${lat},${lon}?q=${lat},${lon}`;
  if (/iPhone|iPad|Macintosh/.test(userAgent)) return `https://maps.apple.com/?daddr=${lat},${lon}&dirflg=d`;
  return `https://www.openstreetmap.org/directions?route=%3B${lat}%2C${lon}`;
}

import { useSignal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import { Gauge } from "../design/Gauge";
import { Icon } from "../design/Icon";
import { LinkBadge } from "../design/LinkBadge";
import { Splash } from "../design/Splash";
import type { Fleet } from "../service/apiTypes";
import { cityClock } from "../service/cityClock";
import { Banner } from "./Banner";
import { Buttons } from "./Buttons";
import type { Cab } from "./cab";
import { LaterStops } from "./LaterStops";
import { RouteMap } from "./map/RouteMap";
import { NextStop } from "./NextStop";
import { EndSheet } from "./sheets/EndSheet";
import { MoreSheet } from "./sheets/MoreSheet";
import type { SheetName } from "./sheets/Sheet";
import { SkipSheet } from "./sheets/SkipSheet";
import { UnplannedSheet } from "./sheets/UnplannedSheet";
import { nextStep } from "./step";
import { strings } from "./strings";

const sheets = { more: MoreSheet, skip: SkipSheet, unplanned: UnplannedSheet, end: EndSheet };

export function RoutePage({ fleet, cab }: { fleet: Fleet; cab: Cab }) {
  const sheet = useSignal<SheetName | null>(null);
  const startingLoad = useSignal<number | null>(null);
  const clock = useMemo(() => cityClock(fleet.timeZone, strings.locale), [fleet.timeZone]);
  const onDuty = cab.onDuty.value;
  useEffect(() => {
    if (onDuty) startingLoad.value = null;
  }, [onDuty, startingLoad]);
  const van = cab.van.value;
  const link = cab.link.state.value;
  if (!van) return <Splash message={link === "lost" ? strings.unreachable : strings.loading} />;

  const step = nextStep(van);
  const queued = cab.outbox.taps.value.length;
  const OpenSheet = sheet.value && sheets[sheet.value];
  const open = (name: SheetName | null) => {
    sheet.value = name;
  };
  return (
    <div class="cab">
      <header class={link}>
        <strong>{van.id}</strong>
        <LinkBadge state={link} words={strings.link} />
        {van.now && <time dateTime={van.now}>{clock.time(van.now)}</time>}
        <small>
          {link === "live"
            ? van.shift && strings.shift(clock.time(van.shift.from), clock.time(van.shift.to))
            : strings.routeAge(Math.floor(cab.ageMs.value / 60_000)) +
              (queued > 0 ? ` · ${strings.tapsWaiting(queued)}` : "")}
        </small>
        <Banner van={van} news={cab.news} />
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so a keyboard must reach it. */}
      <main tabIndex={0}>
        <NextStop van={van} step={step} clock={clock} cab={cab} startingLoad={startingLoad} />
        <section class="card load" aria-label={strings.onBoard}>
          <h2 class="caption">{strings.onBoard}</h2>
          <Gauge value={van.load + van.broken} of={van.capacity} />
          <strong>
            {strings.load(van.load, van.capacity)}
            {van.broken > 0 && <small> + {strings.brokenCount(van.broken)}</small>}
          </strong>
        </section>
        {van.note && (
          <section class="card note-card" aria-label={strings.note}>
            <Icon name="note" />
            <p>{van.note.text}</p>
            <time class="soft">{clock.time(van.note.at)}</time>
          </section>
        )}
        <LaterStops step={step} clock={clock} />
        <RouteMap van={van} step={step} fleet={fleet} />
        <p class="about soft">
          <span>{fleet.city}</span>
          {fleet.synthetic && <span class="tag">{strings.synthetic}</span>}
          {van.simulated && <span>{strings.simulated}</span>}
        </p>
      </main>
      <Buttons van={van} step={step} cab={cab} startingLoad={startingLoad.value ?? van.startingLoad} open={open} />
      {OpenSheet && <OpenSheet van={van} step={step} cab={cab} open={open} />}
    </div>
  );
}

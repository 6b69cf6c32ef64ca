import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { ConnectionBadge } from "../design/ConnectionBadge";
import { Gauge } from "../design/Gauge";
import { Icon } from "../design/Icon";
import { Splash } from "../design/Splash";
import type { Fleet } from "../service/apiTypes";
import { cityClock } from "../service/cityClock";
import { Banner } from "./Banner";
import { Buttons } from "./Buttons";
import { LaterStops } from "./LaterStops";
import { RouteMap } from "./map/RouteMap";
import { NextStop } from "./NextStop";
import { ShiftSummary } from "./ShiftSummary";
import type { DriverSession } from "./session/DriverSession";
import { EndSheet } from "./sheets/EndSheet";
import { LoadSheet } from "./sheets/LoadSheet";
import { MoreSheet } from "./sheets/MoreSheet";
import type { SheetName } from "./sheets/Sheet";
import { SkipSheet } from "./sheets/SkipSheet";
import { StartSheet } from "./sheets/StartSheet";
import { UnplannedSheet } from "./sheets/UnplannedSheet";
import { strings } from "./words/strings";

const sheets = {
  more: MoreSheet,
  skip: SkipSheet,
  unplanned: UnplannedSheet,
  start: StartSheet,
  load: LoadSheet,
  end: EndSheet,
};

export function RoutePage({ fleet, session }: { fleet: Fleet; session: DriverSession }) {
  const sheet = useSignal<SheetName | null>(null);
  const clock = useMemo(() => cityClock(fleet.timeZone, strings.locale), [fleet.timeZone]);
  const van = session.van.value;
  const connection = session.connection.state.value;
  const step = session.step.value;
  if (!van || !step) return <Splash message={connection === "lost" ? strings.unreachable : strings.loading} />;

  const shiftText = van.shift && strings.shift(clock.time(van.shift.from), clock.time(van.shift.to));
  const OpenSheet = sheet.value && sheets[sheet.value];
  const open = (name: SheetName | null) => {
    sheet.value = name;
  };
  return (
    <div class="route-page">
      <header class={connection}>
        <strong>{van.id}</strong>
        <ConnectionBadge state={connection} words={strings.connection} />
        {van.now && <time dateTime={van.now}>{clock.time(van.now)}</time>}
        <small>{connection === "live" ? shiftText : offlineText(session)}</small>
        <Banner van={van} session={session} open={open} />
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so a keyboard must reach it. */}
      <main tabIndex={0}>
        <NextStop van={van} step={step} clock={clock} session={session} open={open} />
        <ShiftSummary van={van} />
        <section class="card load" aria-label={strings.onBoard}>
          <h2 class="caption">{strings.onBoard}</h2>
          <Gauge value={van.load + van.broken} of={van.capacity} />
          <strong>
            {strings.load(van.load, van.capacity)}
            {van.broken > 0 && <small> + {strings.brokenCount(van.broken)}</small>}
          </strong>
          <button
            type="button"
            aria-label={strings.action.corrected}
            disabled={van.simulated}
            onClick={() => open("load")}
          >
            {strings.correct}
          </button>
        </section>
        {van.note && (
          <section class="card note-card" aria-label={strings.note}>
            <Icon name="note" />
            <p>{van.note.text}</p>
            <time class="soft">{clock.time(van.note.at)}</time>
          </section>
        )}
        <LaterStops van={van} step={step} clock={clock} />
        <RouteMap van={van} step={step} fleet={fleet} />
        <p class="about soft">
          <span>{fleet.city}</span>
          {fleet.synthetic && <span class="tag">{strings.synthetic}</span>}
          {van.simulated && <span>{strings.simulated}</span>}
        </p>
      </main>
      <Buttons van={van} step={step} session={session} open={open} />
      {OpenSheet && <OpenSheet van={van} step={step} clock={clock} session={session} open={open} />}
    </div>
  );
}

function offlineText(session: DriverSession): string {
  const age = strings.routeAge(Math.floor(session.ageMs.value / 60_000));
  const queued = session.outbox.taps.value.length;
  return queued > 0 ? `${age} · ${strings.tapsWaiting(queued)}` : age;
}

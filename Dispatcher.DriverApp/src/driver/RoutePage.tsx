import { Gauge } from "../design/Gauge";
import { Icon } from "../design/Icon";
import { LinkBadge } from "../design/LinkBadge";
import { Splash } from "../design/Splash";
import { driverPage } from "../service/addresses";
import type { CityClock } from "../service/cityClock";
import type { City } from "../service/views";
import { Buttons } from "./Buttons";
import type { Cab } from "./cab";
import { LaterStops } from "./LaterStops";
import { NextStop } from "./NextStop";
import { nextStep } from "./step";
import { strings } from "./strings";

export function RoutePage({ city, clock, cab }: { city: City; clock: CityClock; cab: Cab }) {
  const van = cab.van.value;
  const link = cab.link.state.value;
  if (!van) return <Splash message={link === "lost" ? strings.unreachable : strings.loading} />;

  const step = nextStep(van);
  return (
    <div class="cab">
      <header>
        <a href={driverPage()}>
          <strong>{van.id}</strong>
          <small class="soft">{strings.changeVan}</small>
        </a>
        <LinkBadge state={link} words={strings.link} />
        {van.now && <time dateTime={van.now}>{clock.time(van.now)}</time>}
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so a keyboard must reach it. */}
      <main tabIndex={0}>
        <NextStop van={van} step={step} clock={clock} />
        <section class="card load" aria-label={strings.onBoard}>
          <h2 class="caption">{strings.onBoard}</h2>
          <Gauge value={van.load} of={van.capacity} />
          <strong>{strings.load(van.load, van.capacity)}</strong>
        </section>
        <LaterStops stops={van.plan.stops.slice(van.phase === "offDuty" ? 0 : 1)} clock={clock} />
        <p class="about soft">
          {van.shift && <span>{strings.shift(clock.time(van.shift.from), clock.time(van.shift.to))}</span>}
          {city.synthetic && <span class="tag">{strings.synthetic}</span>}
          {city.demo && <span>{strings.demo}</span>}
        </p>
      </main>
      <footer>
        <Trouble cab={cab} />
        <Buttons step={step} cab={cab} />
      </footer>
    </div>
  );
}

function Trouble({ cab }: { cab: Cab }) {
  const refusal = cab.refusal.value;
  const lost = cab.link.state.value === "lost" && (cab.sending.value ? strings.tapWaits : strings.routeIsOld);
  const message = lost || (refusal && strings.refused(refusal.reason ?? strings.stale));
  return message ? (
    <p class="notice danger" role="alert">
      <Icon name="warning" />
      {message}
    </p>
  ) : null;
}

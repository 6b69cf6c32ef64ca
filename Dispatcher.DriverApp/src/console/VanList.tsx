import { Gauge } from "../design/Gauge";
import { Icon } from "../design/Icon";
import { driverPage } from "../service/addresses";
import type { CityClock } from "../service/cityClock";
import { taskAt } from "../service/task";
import type { Stop, VanView } from "../service/views";
import { vanColour } from "./vanColour";

const phases = { offDuty: "Off duty", waiting: "Waiting", driving: "Driving", working: "At a stop" };
const tasks = { pickUp: "Pick up", dropOff: "Drop off", home: "Back to depot", check: "Nothing to move" };

export function VanList({ vans, clock }: { vans: VanView[]; clock: CityClock }) {
  return (
    <section class="vans" aria-label="Vans">
      <h2 class="caption">Vans</h2>
      {vans.length === 0 && <p class="soft">This city has no vans. Add them to city.json.</p>}
      <ul>
        {vans.map((van, index) => (
          <li key={van.id} style={{ "--van": vanColour(index) }}>
            <a class="card" href={driverPage(van.id)} title="Open the driver's page">
              <div class="row">
                <strong class="van-label">
                  <Icon name="van" />
                  {van.id}
                </strong>
                <span class="grow">{phases[van.phase]}</span>
                <span class="soft">
                  {van.shift ? `${clock.time(van.shift.from)}–${clock.time(van.shift.to)}` : "No more shifts today"}
                </span>
                <Icon name="next" />
              </div>
              {van.phase !== "offDuty" && (
                <>
                  <NextStop stop={van.plan.stops[0]} clock={clock} />
                  <div class="row">
                    <Gauge value={van.load} of={van.capacity} />
                    <span class="soft">
                      {van.load} of {van.capacity} on board
                    </span>
                  </div>
                </>
              )}
            </a>
          </li>
        ))}
      </ul>
    </section>
  );
}

function NextStop({ stop, clock }: { stop: Stop | undefined; clock: CityClock }) {
  if (!stop) return <p class="soft">No stops for now</p>;
  const task = taskAt(stop);
  return (
    <p class="row">
      <span class="grow">
        <strong>
          {tasks[task]} {Math.abs(stop.bikes) || ""}
        </strong>
        {task !== "home" && ` at ${stop.name}`}
      </span>
      <time class="soft" dateTime={stop.arriveAt}>
        {clock.time(stop.arriveAt)}
      </time>
    </p>
  );
}

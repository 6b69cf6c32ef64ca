import { useState } from "preact/hooks";
import type { Days } from "../../service/apiTypes";
import { useFetched } from "../shared/api";
import { ConsoleIcon } from "../shared/ConsoleIcon";
import type { ConsoleContext } from "../shared/context";
import { Modal } from "../shared/Panel";
import { againstUsual, formatFigure, measuresOf } from "./measures";

const FETCH_INTERVAL_MS = 3000;
const dates = new Intl.DateTimeFormat("en-GB", {
  timeZone: "UTC",
  weekday: "short",
  day: "numeric",
  month: "short",
  year: "numeric",
});

export function Today({ context }: { context: ConsoleContext }) {
  const { value, failed } = useFetched<Days>("/api/days", context.state, FETCH_INTERVAL_MS);
  const [open, setOpen] = useState(false);
  const { today, usual } = value ?? {};
  return (
    <section class="today" aria-label="Today so far">
      <div class="row">
        <div class="grow">
          <h2 class="caption">Today so far</h2>
          <small class={failed ? "bad" : "soft"}>{remark(value, failed)}</small>
        </div>
        <button type="button" class="control" disabled={!value} onClick={() => setOpen(true)}>
          <ConsoleIcon name="calendar" />
          Past days
        </button>
      </div>
      <dl class="figures">
        {measuresOf(today).map(({ key, name, decimals }) => (
          <div key={key}>
            <dt class="soft">{name}</dt>
            <dd>
              {formatFigure(today?.[key], decimals)}
              {today?.[key] != null && usual?.[key] != null && (
                <small class="soft">{againstUsual(today[key], usual[key], decimals)}</small>
              )}
            </dd>
          </div>
        ))}
      </dl>
      {open && value && <PastDays days={value} onClose={() => setOpen(false)} />}
    </section>
  );
}

function remark(days: Days | null, failed: boolean): string {
  if (failed) return "The figures did not load. Check that the service runs.";
  if (!days) return "Loading…";
  return days.usual ? "Against a usual day at this time" : "A usual day shows once one like today has passed";
}

function PastDays({ days: { today, past }, onClose }: { days: Days; onClose(): void }) {
  const measures = measuresOf(today);
  return (
    <Modal title="Past days" onClose={onClose}>
      {past.length === 0 ? (
        <p class="soft">No day has ended yet. Come back after midnight.</p>
      ) : (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard has to scroll it
        <section class="table" aria-label="Figures by day" tabIndex={0}>
          <table>
            <thead>
              <tr>
                <th scope="col">Day</th>
                {measures.map(({ key, name }) => (
                  <th scope="col" key={key}>
                    {name}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {past.map((day) => (
                <tr key={day.date}>
                  <th scope="row">{dates.format(Date.parse(day.date))}</th>
                  {measures.map(({ key, decimals }) => (
                    <td key={key}>{formatFigure(day[key], decimals)}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </section>
      )}
      <a class="control primary" href="/api/days.csv" download>
        <ConsoleIcon name="download" />
        Export CSV
      </a>
    </Modal>
  );
}

import { Icon } from "../design/Icon";
import { driverPage } from "../service/addresses";
import type { Fleet } from "../service/apiTypes";
import { NewLinkForm } from "./NewLinkForm";
import { strings } from "./words/strings";

export function VanPicker({ fleet, unknown }: { fleet: Fleet; unknown: string | null }) {
  return (
    <main class="picker">
      <header>
        <img src="/icon.svg" alt="" width="40" height="40" />
        <strong>{fleet.city}</strong>
        {fleet.synthetic && <span class="tag">{strings.synthetic}</span>}
      </header>
      <h1>{strings.whichVan}</h1>
      {unknown !== null && <p class="notice">{strings.unknownVan(unknown)}</p>}
      {fleet.vans.length === 0 && <p class="notice">{strings.noVans}</p>}
      <ul>
        {fleet.vans.map((van) => (
          <li key={van.id}>
            <a class="card" href={driverPage(van.id)}>
              <Icon name="van" />
              <span>
                <strong>{van.id}</strong>
                <small class="soft">{strings.holds(van.capacity)}</small>
              </span>
              <Icon name="next" />
            </a>
          </li>
        ))}
      </ul>
      {matchMedia("(display-mode: standalone)").matches && <NewLinkForm />}
    </main>
  );
}

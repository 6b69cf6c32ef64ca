import { useMemo, useRef, useState } from "preact/hooks";
import { Glyph } from "../map/Legend";
import { ConsoleIcon } from "../shared/ConsoleIcon";
import { type ConsoleContext, selectedStation } from "../shared/context";
import { countOf } from "../shared/fill";
import { countWithNoun, formatNumber } from "../shared/words";
import { condition } from "./condition";
import { byUrgency, searchIn } from "./urgency";

/** Only this many rows are drawn until more are asked for, so a large city costs no more than a small one. */
const PAGE = 30;
/** Rows keep their order this long after the pointer or the focus moves, so that a click hits the intended row. */
const HOLD_MS = 5000;

export function StationList({ context }: { context: ConsoleContext }) {
  const { city, state, stocks } = context;
  const [query, setQuery] = useState("");
  const [shown, setShown] = useState(PAGE);
  const search = useMemo(() => searchIn(city.stations), [city]);
  const list = useRef<HTMLUListElement>(null);
  const order = useRef<number[]>([]);
  const touchedAt = useRef(-HOLD_MS);
  const touch = () => {
    touchedAt.current = performance.now();
  };
  const held = performance.now() - touchedAt.current < HOLD_MS;
  if (!held || order.current.length !== stocks.length) order.current = byUrgency(stocks, state.urgent);
  const found = order.current.filter(search(query));
  const open = selectedStation(context);
  const emptyCount = formatNumber(countOf(stocks, "empty"));
  const fullCount = formatNumber(countOf(stocks, "full"));

  function moveFocus(event: KeyboardEvent) {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!by) return;
    event.preventDefault();
    const rows = [...(list.current?.querySelectorAll("button") ?? [])];
    rows[rows.indexOf(event.target as HTMLButtonElement) + by]?.focus();
  }

  return (
    <section class="station-list" aria-label="Stations">
      <div class="row">
        <h2 class="caption grow">Stations</h2>
        <p class="soft">
          <strong>{emptyCount}</strong> empty · <strong>{fullCount}</strong> full
        </p>
      </div>
      <label class="search">
        <ConsoleIcon name="search" />
        <input
          type="search"
          aria-label="Find a station"
          aria-keyshortcuts="/"
          placeholder="Find a station"
          onKeyDown={moveFocus}
          onInput={(event) => {
            setQuery(event.currentTarget.value);
            setShown(PAGE);
          }}
        />
      </label>
      <div class="rows">
        {found.length === 0 && <p class="soft">No station matches. Try part of its name, or its id.</p>}
        <ul ref={list} onKeyDown={moveFocus} onPointerMove={touch} onFocusIn={touch}>
          {found.slice(0, shown).map((index, rank) => (
            <Row key={index} context={context} index={index} first={rank === 0} open={index === open} />
          ))}
        </ul>
        {found.length > shown && (
          <button type="button" class="control" onClick={() => setShown(shown + PAGE)}>
            Show more ({formatNumber(found.length - shown)} left)
          </button>
        )}
      </div>
    </section>
  );
}

function Row({
  context,
  index,
  first,
  open,
}: {
  context: ConsoleContext;
  index: number;
  first: boolean;
  open: boolean;
}) {
  const station = context.city.stations[index];
  const stock = context.stocks[index];
  if (!station || !stock) return null;
  const { text, tone } = condition(context, index);
  const priority = context.state.priorities.find((each) => each.station === index)?.priority ?? 1;
  const van = context.state.vans.find(
    ({ phase, plan }) => phase !== "offDuty" && plan.stops.some(({ place }) => place === station.id),
  );
  return (
    <li>
      <button
        type="button"
        class="entry"
        tabIndex={first ? 0 : -1}
        aria-current={open}
        onClick={() => context.select({ station: station.id })}
      >
        <Glyph fill={stock.fill} share={stock.share} />
        <span class="grow">
          <strong>{station.name}</strong>
          <small class="soft">
            <span class={tone}>{text}</span>
            {priority > 1 && ` · priority ${priority}`}
            {van && ` · ${van.id} due`}
          </small>
        </span>
        <span class="count">
          {countWithNoun(stock.bikes, "bike")}
          <small class="soft">{stock.freeStands} free</small>
        </span>
      </button>
    </li>
  );
}

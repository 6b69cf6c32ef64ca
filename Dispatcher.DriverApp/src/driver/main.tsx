import "../design/base.css";
import "./buttons.css";
import "./driver.css";
import "./route.css";
import "./counting.css";
import "./map/map.css";
import "./sheets/sheets.css";
import { effect, signal } from "@preact/signals";
import { render } from "preact";
import { Splash } from "../design/Splash";
import { untilDone } from "../service/retry";
import { denied, fleet, refreshFleet } from "./api";
import { Cab } from "./cab";
import { chosenVan, rememberVan } from "./chosenVan";
import { allowSound } from "./device/chime";
import { sharePositionWhile } from "./device/position";
import { stayAwakeWhile } from "./device/wakeLock";
import { RoutePage } from "./RoutePage";
import { language, strings } from "./strings";
import { newId } from "./taps/tap";
import { VanPicker } from "./VanPicker";

const van = chosenVan();
const unreachable = signal(false);
let cab: Cab | undefined;

function board(vanId: string): Cab {
  rememberVan(vanId);
  document.title = `${vanId} · BikeDispatch`;
  const boarded = new Cab(vanId);
  stayAwakeWhile(boarded.onDuty);
  sharePositionWhile(boarded.onDuty, (position) => {
    boarded.link.invoke("SendPosition", vanId, { id: newId("position"), ...position }).catch(() => {});
  });
  return boarded;
}

function Page() {
  const known = fleet.value;
  const words = language.value;
  if (denied.value) return <Splash message={strings.denied} />;
  if (!known) return <Splash message={unreachable.value ? strings.unreachable : strings.loading} />;
  if (van === null || !known.vans.some(({ id }) => id === van))
    return <VanPicker key={words} fleet={known} unknown={van} />;
  cab ??= board(van);
  return <RoutePage key={words} fleet={known} cab={cab} />;
}

effect(() => {
  document.documentElement.lang = language.value;
});
allowSound();
render(<Page />, document.body);
void untilDone(refreshFleet, () => {
  unreachable.value = true;
});
// Plain HTTP has no service worker: taps still queue, but the page cannot be opened with no signal.
if (import.meta.env.PROD) navigator.serviceWorker?.register("/driver-worker.js", { scope: "/driver" }).catch(() => {});

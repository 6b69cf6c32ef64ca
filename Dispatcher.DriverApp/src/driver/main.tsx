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
import { retryUntilDone } from "../service/retry";
import { allowSound } from "./device/chime";
import { sharePositionWhile } from "./device/position";
import { stayAwakeWhile } from "./device/wakeLock";
import { NewLinkForm } from "./NewLinkForm";
import { RoutePage } from "./RoutePage";
import { denied, fleet, refreshFleet } from "./session/api";
import { chosenVan, rememberVan } from "./session/chosenVan";
import { DriverSession } from "./session/DriverSession";
import { newId } from "./taps/tap";
import { VanPicker } from "./VanPicker";
import { language, strings } from "./words/strings";

const van = chosenVan();
const unreachable = signal(false);
let session: DriverSession | undefined;

function startSession(vanId: string): DriverSession {
  rememberVan(vanId);
  document.title = `${vanId} · BikeDispatch`;
  const started = new DriverSession(vanId);
  stayAwakeWhile(started.onDuty);
  sharePositionWhile(started.onDuty, (position) => {
    started.connection.invoke("SendPosition", vanId, { id: newId("position"), ...position }).catch(() => {});
  });
  return started;
}

function Page() {
  const knownFleet = fleet.value;
  const languageCode = language.value;
  if (denied.value)
    return (
      <Splash message={strings.denied}>
        <NewLinkForm />
      </Splash>
    );
  if (!knownFleet) return <Splash message={unreachable.value ? strings.unreachable : strings.loading} />;
  if (van === null || !knownFleet.vans.some(({ id }) => id === van))
    return <VanPicker key={languageCode} fleet={knownFleet} unknown={van} />;
  session ??= startSession(van);
  return <RoutePage key={languageCode} fleet={knownFleet} session={session} />;
}

effect(() => {
  document.documentElement.lang = language.value;
});
allowSound();
render(<Page />, document.body);
void retryUntilDone(refreshFleet, () => {
  unreachable.value = true;
});
// Plain HTTP has no service worker: taps still queue, but the page cannot be opened with no signal.
if (import.meta.env.PROD) navigator.serviceWorker?.register("/driver-worker.js", { scope: "/driver" }).catch(() => {});

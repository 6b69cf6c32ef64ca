import "leaflet/dist/leaflet.css";
import "../design/base.css";
import "./console.css";
import "./controls.css";
import "./panel.css";
import "./map/map.css";
import { signal } from "@preact/signals";
import { render } from "preact";
import { Splash } from "../design/Splash";
import type { City, StateView } from "../service/apiTypes";
import { ServiceConnection } from "../service/ServiceConnection";
import { refreshSession } from "./access/session";
import { ConsolePage } from "./ConsolePage";
import { getJson } from "./shared/api";
import { Orders } from "./shared/orders";

let city: City | undefined;
const latest = signal<{ city: City; state: StateView } | null>(null);
const connection = new ServiceConnection<StateView>({
  watch: ["WatchCity"],
  push: "state",
  // The hub does not say why it refuses. If the sign-in has run out, this call leads to the form.
  beforeConnect: refreshSession,
  async beforeWatch() {
    const fetched = await getJson<City>("/api/city");
    // A new object would rebuild the map, and lose the dispatcher's view of it.
    if (JSON.stringify(fetched) !== JSON.stringify(city)) city = fetched;
  },
  onView(state) {
    if (city) latest.value = { city, state };
  },
});
const orders = new Orders((method, ...args) => connection.invoke(method, ...args));

function App() {
  if (latest.value) return <ConsolePage {...latest.value} connection={connection.state.value} orders={orders} />;
  const lost = connection.state.value === "lost";
  return (
    <Splash message={lost ? "The service does not answer. Check that it runs; this page keeps trying." : "Loading…"} />
  );
}

render(<App />, document.body);

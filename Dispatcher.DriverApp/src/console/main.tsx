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
import { Link } from "../service/link";
import { refreshSession } from "./access/session";
import { getJson } from "./api";
import { ConsolePage } from "./ConsolePage";
import { Orders } from "./overrides/orders";

let city: City | undefined;
const seen = signal<{ city: City; state: StateView } | null>(null);
const link = new Link<StateView>({
  watch: ["WatchCity"],
  push: "state",
  // The hub does not say why it refuses. If the sign-in has run out, this call leads to the form.
  admit: refreshSession,
  async prepare() {
    const fetched = await getJson<City>("/api/city");
    // A new object would rebuild the map, and lose the dispatcher's view of it.
    if (JSON.stringify(fetched) !== JSON.stringify(city)) city = fetched;
  },
  onView(state) {
    if (city) seen.value = { city, state };
  },
});
const orders = new Orders((method, ...args) => link.invoke(method, ...args));

function App() {
  if (seen.value) return <ConsolePage {...seen.value} link={link.state.value} orders={orders} />;
  const lost = link.state.value === "lost";
  return (
    <Splash message={lost ? "The service does not answer. Check that it runs; this page keeps trying." : "Loading…"} />
  );
}

render(<App />, document.body);

import "leaflet/dist/leaflet.css";
import "../design/base.css";
import "./console.css";
import "./map/map.css";
import { signal } from "@preact/signals";
import { render } from "preact";
import { Splash } from "../design/Splash";
import { fetchCity } from "../service/city";
import { Link } from "../service/link";
import type { City, StateView } from "../service/views";
import { ConsolePage } from "./ConsolePage";

let city: City | undefined;
const seen = signal<{ city: City; state: StateView } | null>(null);
const link = new Link<StateView>({
  watch: ["WatchCity"],
  push: "state",
  async prepare() {
    const fetched = await fetchCity();
    // A new object would rebuild the map, and lose the dispatcher's view of it.
    if (JSON.stringify(fetched) !== JSON.stringify(city)) city = fetched;
    document.title = `${fetched.name} · BikeDispatch`;
  },
  onView(state) {
    if (city) seen.value = { city, state };
  },
});

function App() {
  if (seen.value) return <ConsolePage {...seen.value} link={link.state.value} />;
  const lost = link.state.value === "lost";
  return (
    <Splash message={lost ? "The service does not answer. Check that it runs; this page keeps trying." : "Loading…"} />
  );
}

render(<App />, document.body);

import "leaflet/dist/leaflet.css";
import "../design/base.css";
import "./console.css";
import "./controls.css";
import "./panel.css";
import "./map/map.css";

import { render } from "preact";
import { Splash } from "../design/Splash";
import type { City, StateView } from "../service/apiTypes";
import { ServiceConnection } from "../service/ServiceConnection";
import { refreshSession } from "./access/session";
import { CityAndState } from "./CityAndState";
import { ConsolePage } from "./ConsolePage";
import { getJson } from "./shared/api";
import { Orders } from "./shared/orders";

const view = new CityAndState(() => getJson<City>("/api/city"));
const connection = new ServiceConnection<StateView>({
  watch: ["WatchCity"],
  push: "state",
  // The hub does not say why it refuses. If the sign-in has run out, this call leads to the form.
  beforeConnect: refreshSession,
  beforeWatch: () => view.fetchCity(),
  onView: (state) => view.receive(state),
});
const orders = new Orders((method, ...args) => connection.invoke(method, ...args));

function App() {
  const shown = view.shown.value;
  if (shown) return <ConsolePage {...shown} connection={connection.state.value} orders={orders} />;
  const lost = connection.state.value === "lost";
  return (
    <Splash message={lost ? "The service does not answer. Check that it runs; this page keeps trying." : "Loading…"} />
  );
}

render(<App />, document.body);

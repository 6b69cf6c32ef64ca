import "../design/base.css";
import "./driver.css";
import { render } from "preact";
import { Splash } from "../design/Splash";
import { fetchCity } from "../service/city";
import { cityClock } from "../service/cityClock";
import { untilDone } from "../service/retry";
import { Cab } from "./cab";
import { chosenVan, rememberVan } from "./chosenVan";
import { RoutePage } from "./RoutePage";
import { strings } from "./strings";
import { VanPicker } from "./VanPicker";

render(<Splash message={strings.loading} />, document.body);
const city = await untilDone(fetchCity, () => render(<Splash message={strings.unreachable} />, document.body));

const van = chosenVan();
if (van !== null && city.vans.some(({ id }) => id === van)) {
  rememberVan(van);
  document.title = `${van} · BikeDispatch`;
  render(<RoutePage city={city} clock={cityClock(city.timeZone, strings.locale)} cab={new Cab(van)} />, document.body);
} else {
  render(<VanPicker city={city} unknown={van} />, document.body);
}

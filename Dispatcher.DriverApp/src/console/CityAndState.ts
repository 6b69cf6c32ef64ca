import { signal } from "@preact/signals";
import type { City, StateView } from "../service/apiTypes";

/**
 * Pairs each state with its own version of the city. A state names stations by index, so after an edit of the city it
 * is held back until the new list of stations has come.
 */
export class CityAndState {
  readonly shown = signal<{ city: City; state: StateView } | null>(null);
  private city?: City;
  private newest?: StateView;
  private isFetching = false;

  constructor(private readonly getCity: () => Promise<City>) {}

  async fetchCity(): Promise<void> {
    const fetched = await this.getCity();
    // A new object would rebuild the map, and lose the dispatcher's view of it.
    if (JSON.stringify(fetched) !== JSON.stringify(this.city)) this.city = fetched;
  }

  receive(state: StateView) {
    this.newest = state;
    if (!this.showIfMatching() && !this.isFetching) void this.catchUp();
  }

  private showIfMatching(): boolean {
    const { city, newest } = this;
    if (!city || city.cityVersion !== newest?.cityVersion) return false;
    this.shown.value = { city, state: newest };
    return true;
  }

  private async catchUp() {
    const askedFor = this.newest;
    this.isFetching = true;
    // If this fails, the next state tries again.
    await this.fetchCity().catch(() => {});
    this.isFetching = false;
    if (!this.showIfMatching() && this.newest !== askedFor) await this.catchUp();
  }
}

import { expect, test, vi } from "vitest";
import type { City, StateView } from "../service/apiTypes";
import { CityAndState } from "./CityAndState";

const city = (cityVersion: string) => ({ cityVersion }) as City;
const state = (cityVersion: string) => ({ cityVersion }) as StateView;

function setUp() {
  const requests: { resolve: (city: City) => void; reject: (error: Error) => void }[] = [];
  const view = new CityAndState(() => new Promise((resolve, reject) => requests.push({ resolve, reject })));
  const shown = () => `${view.shown.value?.city.cityVersion} ${view.shown.value?.state.cityVersion}`;
  return { view, requests, shown };
}

test("a state of an edited city waits for that city", async () => {
  const { view, requests, shown } = setUp();
  view.receive(state("one"));
  requests[0]?.resolve(city("one"));
  await vi.waitFor(() => expect(shown()).toBe("one one"));

  view.receive(state("two"));
  view.receive(state("two"));
  expect(shown()).toBe("one one");
  expect(requests).toHaveLength(2);

  requests[1]?.resolve(city("two"));
  await vi.waitFor(() => expect(shown()).toBe("two two"));
});

test("a fetch that fails, or is overtaken by another edit, is made again", async () => {
  const { view, requests, shown } = setUp();
  view.receive(state("one"));
  view.receive(state("two"));
  requests[0]?.resolve(city("one"));
  await vi.waitFor(() => expect(requests).toHaveLength(2));

  view.receive(state("two"));
  requests[1]?.reject(new Error("No signal."));
  await vi.waitFor(() => expect(requests).toHaveLength(3));

  requests[2]?.resolve(city("two"));
  await vi.waitFor(() => expect(shown()).toBe("two two"));
});

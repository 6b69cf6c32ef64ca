import { useState } from "preact/hooks";
import { driverPage } from "../../service/addresses";
import type { DemoChange, StateView, VanView } from "../../service/apiTypes";
import { ConsoleIcon } from "../shared/ConsoleIcon";
import type { ConsoleContext } from "../shared/context";
import { Modal } from "../shared/Panel";

const SPEEDS = [1, 10, 30, 60, 120, 300];

export function DemoControls({ context, demo }: { context: ConsoleContext; demo: NonNullable<StateView["demo"]> }) {
  const { paused, speed } = demo;
  const set = (change: DemoChange) => context.orders.control("Change the demo's pace", "SetDemo", change);
  return (
    <>
      <button type="button" class={paused ? "control primary" : "control"} onClick={() => set({ paused: !paused })}>
        <ConsoleIcon name={paused ? "play" : "pause"} />
        {paused ? "Resume" : "Pause"}
      </button>
      <select aria-label="Speed" value={speed} onChange={(event) => set({ speed: Number(event.currentTarget.value) })}>
        {[...new Set([...SPEEDS, speed])]
          .sort((one, other) => one - other)
          .map((each) => (
            <option key={each} value={each}>
              {each}× speed
            </option>
          ))}
      </select>
      <QrButton van="" />
    </>
  );
}

export function TakeOver({ context, van }: { context: ConsoleContext; van: VanView }) {
  return (
    <>
      <p class="soft">
        {van.simulated
          ? "A simulated driver works this van. Take it over to drive it from the driver's page."
          : "This van waits for your taps on the driver's page. A slower speed gives you time."}
      </p>
      <div class="fields">
        <button
          type="button"
          class="control"
          onClick={() => context.orders.control(`Change who drives ${van.id}`, "TakeOver", van.id, van.simulated)}
        >
          {van.simulated ? "Take over" : "Hand back"}
        </button>
        <QrButton van={van.id} />
      </div>
    </>
  );
}

function QrButton({ van }: { van: string }) {
  const [open, setOpen] = useState(false);
  const local = ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);
  return (
    <>
      <button type="button" class="control" onClick={() => setOpen(true)}>
        <ConsoleIcon name="phone" />
        {van ? "Drive it" : "Driver app"}
      </button>
      {open && (
        <Modal title={van ? `Drive ${van}` : "The driver's page"} onClose={() => setOpen(false)}>
          <img
            class="qr"
            src={`/api/driver-qr.svg${van && `?van=${encodeURIComponent(van)}`}`}
            alt="QR code of the driver's page"
          />
          <p class="soft qr-help">
            Scan it with a phone that can reach this service.
            {local && " If the service listens on this computer alone, open the page here."}
          </p>
          <a class="control primary" href={driverPage(van)} target="_blank" rel="noreferrer">
            Open in a new tab
          </a>
        </Modal>
      )}
    </>
  );
}

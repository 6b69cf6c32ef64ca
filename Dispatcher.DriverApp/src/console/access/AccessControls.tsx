import { useState } from "preact/hooks";
import { send } from "../../service/send";
import { ConsoleIcon } from "../shared/ConsoleIcon";
import type { ConsoleContext } from "../shared/context";
import { DriverLinks } from "./DriverLinks";
import { signedIn } from "./session";

export function AccessControls({ context }: { context: ConsoleContext }) {
  const [open, setOpen] = useState(false);
  const [failed, setFailed] = useState(false);
  if (!signedIn.value) return null;
  async function signOut() {
    const response = await send("POST", "/api/signout").catch(() => null);
    if (response?.ok || response?.status === 401) location.assign("/signin");
    else setFailed(true);
  }
  return (
    <>
      <button type="button" class="control" onClick={() => setOpen(true)}>
        <ConsoleIcon name="phone" />
        Driver links
      </button>
      <button
        type="button"
        class={failed ? "control grave" : "control"}
        title={`Signed in as ${signedIn.value}`}
        onClick={signOut}
      >
        {failed ? "Not signed out: try again" : "Sign out"}
      </button>
      {open && <DriverLinks context={context} onClose={() => setOpen(false)} />}
    </>
  );
}

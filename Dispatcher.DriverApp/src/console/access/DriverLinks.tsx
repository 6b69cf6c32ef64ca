import { useState } from "preact/hooks";
import type { DriverLink, NewDriverLink } from "../../service/apiTypes";
import { sendOrThrow } from "../../service/send";
import { useFetched } from "../shared/api";
import type { ConsoleContext } from "../shared/context";
import { Form } from "../shared/Form";
import { Modal } from "../shared/Panel";

type NewLink = NewDriverLink & { van: string };

const FETCH_INTERVAL_MS = 200;

export function DriverLinks({ context: { city, clock }, onClose }: { context: ConsoleContext; onClose(): void }) {
  const [changes, setChanges] = useState(0);
  const [made, setMade] = useState<NewLink | null>(null);
  const [problem, setProblem] = useState("");
  const links = useFetched<DriverLink[]>("/api/links", changes, FETCH_INTERVAL_MS).value;

  function change(work: () => Promise<void>) {
    setProblem("");
    work()
      .catch((error: Error) => setProblem(error.message))
      .finally(() => setChanges((count) => count + 1));
  }
  const create = (van: string) =>
    change(async () => {
      const response = await sendOrThrow("POST", "/api/links", { van });
      const created: NewDriverLink = await response.json();
      setMade({ ...created, van });
    });
  const revoke = (name: string) =>
    change(async () => {
      await sendOrThrow("DELETE", `/api/links/${encodeURIComponent(name)}`);
      if (made?.name === name) setMade(null);
    });

  return (
    <Modal title="Driver links" onClose={onClose}>
      <div class="links">
        <Form action="New link" primary onSend={(field) => create(field("van"))}>
          <label>
            Van
            <select name="van">
              {city.vans.map(({ id }) => (
                <option key={id} value={id}>
                  {id}
                </option>
              ))}
            </select>
          </label>
        </Form>
        {problem && (
          <p class="notice danger" role="alert">
            {problem}
          </p>
        )}
        {made && (
          <>
            <img class="qr" src={`data:image/svg+xml,${encodeURIComponent(made.qr)}`} alt={`QR code for ${made.van}`} />
            <p class="soft">
              Whoever scans this can drive <strong>{made.van}</strong> until you revoke it. It is shown only now.
            </p>
            <input aria-label="The link" readOnly value={made.url} onFocus={(event) => event.currentTarget.select()} />
          </>
        )}
        <h3 class="caption">Valid links</h3>
        {links?.length === 0 && <p class="soft">None yet. Make one for each driver's phone.</p>}
        <ul class="stops">
          {links?.map(({ name, van, createdAt }) => (
            <li key={name} class="row">
              <span class="grow">
                <strong>{van}</strong>
                <small class="soft">
                  {name} · made {clock.date(createdAt)} {clock.time(createdAt)}
                </small>
              </span>
              <button type="button" class="control grave" onClick={() => revoke(name)}>
                Revoke
              </button>
            </li>
          ))}
        </ul>
      </div>
    </Modal>
  );
}

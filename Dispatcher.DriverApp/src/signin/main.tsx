import "../design/base.css";
import "./signin.css";
import { signal } from "@preact/signals";
import { render } from "preact";
import { sendOrThrow } from "../service/send";

const problem = signal("");
const busy = signal(false);

async function signIn(form: HTMLFormElement) {
  problem.value = "";
  busy.value = true;
  try {
    await sendOrThrow("POST", "/api/signin", Object.fromEntries(new FormData(form)));
    location.replace("/");
  } catch (error) {
    problem.value = (error as Error).message;
    busy.value = false;
  }
}

function SignIn() {
  return (
    <main class="signin">
      <form
        class="card"
        method="post"
        onSubmit={(event) => {
          event.preventDefault();
          void signIn(event.currentTarget);
        }}
      >
        <img src="/icon.svg" alt="" width="48" height="48" />
        <h1>Sign in to BikeDispatch</h1>
        <label>
          Name
          <input name="name" autocomplete="username" autocapitalize="none" required />
        </label>
        <label>
          Password
          <input name="password" type="password" autocomplete="current-password" required />
        </label>
        {problem.value && (
          <p class="notice danger" role="alert">
            {problem.value}
          </p>
        )}
        <button type="submit" disabled={busy.value}>
          Sign in
        </button>
        <p class="soft">Driving a van? Ask the dispatcher for its QR code.</p>
      </form>
    </main>
  );
}

render(<SignIn />, document.body);

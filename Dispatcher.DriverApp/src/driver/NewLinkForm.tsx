import { useState } from "preact/hooks";
import { addressOfLink } from "./session/pastedLink";
import { strings } from "./words/strings";

/** An iPhone opens links in Safari, whose storage the installed page does not share. So the link is pasted here. */
export function NewLinkForm() {
  const [link, setLink] = useState("");
  const [isWrong, setWrong] = useState(false);
  function submit(event: Event) {
    event.preventDefault();
    const address = addressOfLink(link);
    setWrong(!address);
    if (address) location.assign(address);
  }
  return (
    <form class="new-link" onSubmit={submit}>
      <label class="search">
        {strings.pasteLink}
        <input
          inputMode="url"
          autocomplete="off"
          value={link}
          onInput={(event) => setLink(event.currentTarget.value)}
        />
      </label>
      {isWrong && (
        <p class="notice" role="alert">
          {strings.notALink}
        </p>
      )}
      <button type="submit" class="main due">
        {strings.openLink}
      </button>
    </form>
  );
}

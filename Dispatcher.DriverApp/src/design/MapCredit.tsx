const OPEN_STREET_MAP = "OpenStreetMap";
const COPYRIGHT_PAGE = "https://www.openstreetmap.org/copyright";

/** The credit is the operator's plain text. Where it names OpenStreetMap, that word links to its licence. */
export function MapCredit({ text }: { text: string }) {
  const start = text.indexOf(OPEN_STREET_MAP);
  if (start < 0) return <span>{text}</span>;
  return (
    <span class="map-credit">
      {text.slice(0, start)}
      <a href={COPYRIGHT_PAGE} target="_blank" rel="noopener">
        {OPEN_STREET_MAP}
      </a>
      {text.slice(start + OPEN_STREET_MAP.length)}
    </span>
  );
}

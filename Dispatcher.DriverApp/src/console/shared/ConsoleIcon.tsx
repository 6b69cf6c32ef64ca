const paths = {
  close: "M6 6l12 12M18 6 6 18",
  search: "M10.500 4a6.500 6.500 0 1 0 .01 0M15.500 15.500 21 21",
  pause: "M8 5v14M16 5v14",
  play: "M7 4v16l13-8z",
  phone: "M7 2h10v20H7zm4 16h2",
  download: "M12 3v12m-5-5 5 5 5-5M5 21h14",
  calendar: "M4 5h16v16H4zm0 5h16M8 3v4m8-4v4",
  fit: "M4 9V4h5m6 0h5v5m0 6v5h-5m-6 0H4v-5",
};

/** The icons that only the console needs, kept out of the driver's download. */
export function ConsoleIcon({ name }: { name: keyof typeof paths }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={paths[name]} />
    </svg>
  );
}

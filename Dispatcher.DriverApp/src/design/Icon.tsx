const paths = {
  pickUp: "M12 16V4m-6 6 6-6 6 6M5 21h14",
  dropOff: "M12 3v12m-6-6 6 6 6-6M5 21h14",
  home: "M3 11l9-8 9 8M5 10v10h14V10M10 20v-6h4v6",
  check: "M4 13l5 5L20 7",
  wait: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18m0 4v5l3 2",
  warning: "M12 3 2 21h20zm0 7v4m0 3.500v.01",
  live: "M5 20v-4m7 4V10m7 10V4",
  van: "M4 17H2V6h13l6 6v5h-2m-10 0h5M6.500 15a2.200 2.200 0 1 0 .01 0m10 0a2.200 2.200 0 1 0 .01 0",
  next: "M9 5l7 7-7 7",
};

export type IconName = keyof typeof paths;

/** Always stands beside words that say the same. */
export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={paths[name]} />
    </svg>
  );
}

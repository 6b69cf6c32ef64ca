const paths = {
  pickUp: "M12 16V4m-6 6 6-6 6 6M5 21h14",
  dropOff: "M12 3v12m-6-6 6 6 6-6M5 21h14",
  home: "M3 11l9-8 9 8M5 10v10h14V10M10 20v-6h4v6",
  check: "M4 13l5 5L20 7",
  wait: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18m0 4v5l3 2",
  warning: "M12 3 2 21h20zm0 7v4m0 3.500v.01",
  live: "M5 20v-4m7 4V10m7 10V4",
  van: "M4 17H2V6h13l6 6v5h-2m-10 0h5M6.500 15a2.200 2.200 0 1 0 .01 0m10 0a2.200 2.200 0 1 0 .01 0",
  navigate: "M3 11 21 3l-8 18-2-8z",
  skip: "M5 5l10 7-10 7zm14 0v14",
  undo: "M9 4 4 9l5 5M4 9h10a6 6 0 0 1 0 12h-3",
  more: "M4 6h16M4 12h16M4 18h16",
  minus: "M5 12h14",
  plus: "M5 12h14M12 5v14",
  swap: "M8 20V4M4 8l4-4 4 4m4-4v16m-4-4 4 4 4-4",
  rest: "M8 5v14M16 5v14",
  pin: "M12 22s7-7 7-13A7 7 0 0 0 5 9c0 6 7 13 7 13m0-13v.01",
  note: "M4 4h16v12H10l-6 5z",
  broken: "M15 3a6 6 0 0 0-5.500 8.500L3 18l3 3 6.500-6.500A6 6 0 0 0 21 8l-4 3-4-4 3-4z",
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

/** Every word that the driver reads. Another language is another object of this shape. */
const english = {
  locale: "en-GB",
  loading: "Loading…",
  unreachable: "The service does not answer. Check your signal; this page keeps trying.",
  link: { connecting: "Connecting", live: "Live", lost: "No signal" },
  synthetic: "Synthetic city",
  demo: "Demo: a simulated driver works this van.",

  whichVan: "Which van is yours?",
  noVans: "This city has no vans. Ask the dispatcher to add one.",
  unknownVan: (van: string) => `There is no van “${van}”. Pick one from the list.`,
  holds: (capacity: number) => `Holds ${capacity} bikes`,
  changeVan: "Change van",

  heading: { waiting: "Next stop", driving: "Driving to", working: "You are at" },
  task: { pickUp: "PICK UP", dropOff: "DROP OFF", home: "BACK TO DEPOT", check: "NOTHING TO MOVE" },
  bikes: (count: number): string => (count === 1 ? "bike" : "bikes"),
  arriveAt: (time: string) => `Arrive ${time}`,
  waitUntil: (time: string) => `Wait here until ${time}`,
  offDuty: "Off duty",
  startHint: (load: number) => `Start at the depot with ${load} ${load === 1 ? "bike" : "bikes"} on board.`,
  shift: (from: string, to: string) => `Shift ${from}–${to}`,
  noShift: "No more shifts today",
  noStops: "No stops for now",
  noStopsHint: "Wait where you are. Your next stop will show here.",
  shiftOver: "That was the last stop",
  shiftOverHint: "Hand in the bikes and end your shift.",
  onBoard: "On board",
  load: (load: number, capacity: number) => `${load} of ${capacity}`,
  laterStops: "Later stops",

  action: { startShift: "Start shift", go: "Go", arrived: "Arrived", done: "Done", endShift: "End shift" },
  waiting: "Waiting for a stop",
  sending: "Sending…",
  routeIsOld: "No signal: this route may be out of date.",
  tapWaits: "No signal. Keep this page open: your tap is sent when it returns.",
  refused: (reason: string) => `Not recorded. ${reason}`,
  stale: "The van has sent something newer. Check the screen and tap again.",
};

export const strings = english;

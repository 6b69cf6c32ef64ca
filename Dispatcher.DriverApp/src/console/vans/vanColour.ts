const COLOURS = 6;

/** Colours repeat in a large fleet; a van's name is always beside its colour. */
export const vanColour = (index: number) => `var(--van-${index % COLOURS})`;

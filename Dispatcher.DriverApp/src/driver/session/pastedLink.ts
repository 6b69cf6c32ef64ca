const LINK = /\/driver\?van=[^\s#]+#join=[\w-]+/;

/** The address on this service that a driver's link stands for. The text may be a whole message that holds it. */
export const addressOfLink = (text: string): string | undefined => text.match(LINK)?.[0];

/** A van's driver page; with no van, the list to pick from. */
export const driverPage = (van = "") => `/driver?van=${encodeURIComponent(van)}`;

/**
 * After Paul Tol's muted scheme, and moved apart until every pair stays distinct under each kind of colour blindness,
 * which a test simulates. Names are written too.
 */
export const PLACE_COLOURS = [
  "#002d8e",
  "#d05a6f",
  "#036500",
  "#bbb749",
  "#5ebbfb",
  "#6d0036",
  "#13997c",
  "#7b8800",
  "#9c53b7",
  "#47413b",
];

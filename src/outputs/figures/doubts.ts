// How every figure marks a place whose undercount is doubtful.

const DOUBT_MARK = "†";

export const DOUBT_REASON = "the undercount is doubtful, as it is above 2 while its limits allow for none.";

export interface Doubts {
  has(place: string): boolean;
  /** The place's name, with the mark if it needs one. */
  name(place: string): string;
  /** The sentence that explains the mark, with a space before it; empty if none of these places has it. */
  note(places: readonly string[]): string;
}

export function doubtsAbout(doubtful: readonly string[]): Doubts {
  const marked = new Set(doubtful);
  return {
    has: (place) => marked.has(place),
    name: (place) => (marked.has(place) ? `${place} ${DOUBT_MARK}` : place),
    note: (places) => (places.some((place) => marked.has(place)) ? ` ${DOUBT_MARK}: ${DOUBT_REASON}` : ""),
  };
}

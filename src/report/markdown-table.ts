/** A Markdown table from a header and rows whose cells are already escaped. */
export function markdownTable(
  [header, ...rows]: readonly (readonly string[])[],
  right: readonly boolean[] = [],
): string[] {
  const rule = header!.map((_, column) => (right[column] ? "---:" : "---"));
  return [header!, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`);
}

// Turns a table's static rows into a view that can be filtered, sorted and downloaded.
import { csvLines, type Value } from "../../common/csv.ts";
import { cellText, plural, whole } from "../../common/format.ts";
import type { EmbeddedTable } from "../html/page-data.ts";
import { button, element, nameMeant, searchable } from "./dom.ts";

const PAGE = 25;

interface Viewer {
  /** Shows only the rows of a citation. */
  showCited(id: string): void;
}

export function createViewer(container: Element, name: string, table: EmbeddedTable): Viewer {
  const state = { citation: undefined as string | undefined, column: -1, direction: 1, shown: PAGE };
  const filter = element("input", {
    type: "search",
    "aria-label": `Filter the rows of ${name}`,
    placeholder: "Filter rows",
  });
  const body = element("tbody");
  const status = element("p", { class: "note", role: "status" });
  const update = (change: Partial<typeof state>): void => {
    Object.assign(state, { shown: PAGE }, change);
    draw();
  };
  const more = button("Show more", () => update({ shown: state.shown + 4 * PAGE }));
  const all = button("Show all rows", () => {
    update({ citation: undefined });
    filter.focus();
  });
  const headers = table.header.map((title, column) =>
    element(
      "th",
      { scope: "col", class: table.rows.some((row) => typeof row[column] === "number") ? "number" : "" },
      button(title, () => update({ column, direction: state.column === column ? -state.direction : 1 })),
    ),
  );

  function matching(): Value[][] {
    const where = Object.entries(table.citations[state.citation ?? ""]?.where ?? {});
    const meant = nameMeant(filter.value);
    const words = filter.value.split(/\s+/).map(searchable).filter(Boolean);
    const isAlias = meant !== undefined && table.rows.some((row) => row.includes(meant));
    const rows = table.rows.filter((row) => {
      const text = words.length > 0 ? searchable(row.map(cellText).join("|")) : "";
      return (
        where.every(([column, values]) => values.includes(row[table.header.indexOf(column)]!)) &&
        (isAlias ? row.includes(meant) : words.every((word) => text.includes(word)))
      );
    });
    return state.column < 0 ? rows : rows.sort((a, b) => compare(a[state.column]!, b[state.column]!, state.direction));
  }

  function draw(): void {
    const rows = matching();
    const cell = (value: Value): Node =>
      element("td", typeof value === "number" ? { class: "number" } : {}, cellText(value));
    body.replaceChildren(...rows.slice(0, state.shown).map((row) => element("tr", {}, ...row.map(cell))));
    const order = state.direction > 0 ? "ascending" : "descending";
    for (const [column, header] of headers.entries()) header.ariaSort = column === state.column ? order : "none";
    const partial =
      table.rows.length < table.total
        ? ` This page contains ${whole(table.rows.length)} of the table’s ${plural(table.total, "row")}; the command below prints them all.`
        : "";
    status.textContent = `Showing ${whole(Math.min(state.shown, rows.length))} of ${plural(rows.length, state.citation ? "cited row" : "row")}.${partial}`;
    more.hidden = rows.length <= state.shown;
    all.hidden = !state.citation;
  }

  function download(): void {
    const rows = matching();
    const url = URL.createObjectURL(new Blob([csvLines([table.header, ...rows])], { type: "text/csv" }));
    element("a", { href: url, download: `${name}${rows.length < table.total ? "-selection" : ""}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(url), 10_000);
  }

  filter.addEventListener("input", () => update({}));
  const grid = element(
    "table",
    { "aria-label": `Rows of ${name}` },
    element("thead", {}, element("tr", {}, ...headers)),
    body,
  );
  container.querySelector(".scroll")!.replaceChildren(grid);
  container.querySelector(".note")!.replaceWith(status, more);
  container.prepend(element("div", { class: "tools" }, filter, all, button("Download CSV", download)));
  draw();
  return {
    showCited(citation) {
      filter.value = "";
      update({ citation });
    },
  };
}

/** Missing values come last in either direction. */
function compare(a: Value, b: Value, direction: number): number {
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? 1 : -1;
  return a < b ? -direction : direction;
}

// The panel beside the text that shows how a number was made. Each derivation has its own address.
import { entryOf } from "../../common/collections.ts";
import { cellText, plural, whole } from "../../common/format.ts";
import type { Derivation, Line } from "../explain/derivation.ts";
import type { PageData } from "../html/page-data.ts";
import { button, byId, element } from "./dom.ts";

const MOST_ROWS = 40;

/** `explain` prints bare digits, for a calculator. On a page, a long whole number is easier to read with commas. */
const grouped = (text: string): string =>
  text.replace(/(?<=^|[ (])\d{5,}(?=$|[ )])/g, (digits) => whole(Number(digits)));

function tableNode(
  { table, textColumns = 1, hasHeader, links }: Extract<Line, { table: unknown }>,
  label: string,
): Node {
  const rowNode = (cells: string[], row: number): Node => {
    const isHeader = row === 0 && hasHeader !== false;
    const link = links?.[row];
    return element(
      "tr",
      {},
      ...cells.map((text, column) => {
        const content =
          link && column === 0
            ? element("a", { href: `#${link}` }, text)
            : column < textColumns || table[0]?.[column] === "line"
              ? text
              : grouped(text);
        return element(
          isHeader && text ? "th" : "td",
          { ...(column >= textColumns && { class: "number" }), ...(isHeader && text && { scope: "col" }) },
          content,
        );
      }),
    );
  };
  return element(
    "div",
    { class: "scroll", tabindex: "0", role: "group", "aria-label": label },
    element("table", {}, ...table.map(rowNode)),
  );
}

function lineNode(line: Line, label: string): Node {
  if (typeof line === "string")
    return line.includes(" = ") ? element("p", { class: "equation" }, grouped(line)) : element("p", {}, line);
  return "source" in line ? element("p", { class: "source" }, line.source) : tableNode(line, label);
}

function derivationNodes({ title, steps, sources, result, flags = [] }: Derivation): Node[] {
  const part = (heading: string, lines: Line[]): Node[] => [
    element("h3", {}, heading),
    ...lines.map((line) => lineNode(line, heading)),
  ];
  return [
    element("p", { class: "note" }, title),
    element("div", { class: "outcome" }, ...[...result.map(grouped), ...flags].map((text) => element("p", {}, text))),
    ...steps.flatMap((step, index) => part(`${index + 1}. ${step.title}`, step.lines)),
    ...(sources.length > 0 ? part("Sources of the other inputs", sources) : []),
  ];
}

/** For a number that is no estimate of infections: its rows, and what each column means. */
function fromRows({ tables, places }: PageData, name: string, id: string): Derivation {
  const { description, stage, header, meanings, rows, citations } = tables[name]!;
  const { where, rows: count } = citations[id]!;
  const cited = rows
    .filter((row) =>
      Object.entries(where).every(([column, values]) => values.includes(row[header.indexOf(column)] ?? null)),
    )
    .slice(0, MOST_ROWS);
  const linkOf = (row: (typeof rows)[0]): string | null =>
    (header[0] === "place" && places.find(({ place }) => place === row[0])?.how) || null;
  const [only] = cited;
  const lines: Line[] =
    only && count === 1
      ? [
          {
            table: [
              ["column", "meaning", "value"],
              ...header.map((column, at) => [column, meanings[at] ?? "", cellText(only[at])]),
            ],
            textColumns: 3,
          },
        ]
      : [
          {
            table: [header, ...cited.map((row) => row.map(cellText))],
            textColumns: header.length,
            links: [null, ...cited.map(linkOf)],
          },
        ];
  const title =
    count > cited.length ? `The first ${whole(cited.length)} of ${plural(count, "row")}` : plural(count, "row");
  return {
    title: `Table ${name}, made by stage ${stage}`,
    result: [`${description}.`],
    steps: [{ title, lines }],
    sources: [],
  };
}

/** Gives a function that shows the derivation with an anchor, or closes the panel and returns false if there is none. */
export function startPanel(data: PageData): (anchor: string) => boolean {
  const panel = byId("derivation");
  // Without a script these anchors lead to the rows. Now they must not move the text.
  document.body.append(element("div", { class: "anchors" }, ...document.querySelectorAll(".how")));
  const cited = new Map(
    Object.entries(data.tables).flatMap(([table, { citations }]) =>
      Object.entries(citations).map(([id, { how }]) => [how, { table, id }] as const),
    ),
  );
  let opener: HTMLElement | null = null;
  const trail: string[] = [];
  addEventListener(
    "click",
    ({ target }) => {
      const link = (target as Element).closest<HTMLElement>("a.fact");
      if (!link) return;
      opener?.removeAttribute("aria-current");
      opener = link;
      trail.length = 0;
    },
    true,
  );

  function hide(): void {
    panel.hidden = true;
    opener?.removeAttribute("aria-current");
    trail.length = 0;
  }
  function close(): void {
    hide();
    history.pushState(null, "", location.pathname + location.search);
    opener?.focus({ preventScroll: true });
  }
  addEventListener("keydown", ({ key }) => key === "Escape" && !panel.hidden && close());

  return (anchor) => {
    const rows = cited.get(anchor);
    const derivation = entryOf(data.derivations, anchor) ?? (rows && fromRows(data, rows.table, rows.id));
    if (!derivation) {
      hide();
      return false;
    }
    trail.splice(trail.includes(anchor) ? trail.indexOf(anchor) : trail.length, Infinity, anchor);
    const clicked = opener?.getAttribute("href") === `#${anchor}` ? (opener.textContent ?? "") : "";
    const back = trail.length > 1 ? [element("a", { href: `#${trail.at(-2)}` }, "← Back")] : [];
    panel.replaceChildren(
      element(
        "div",
        { class: "bar-of-panel" },
        element("h2", {}, `How ${/^\d.{0,20}$/.test(clicked) ? clicked : "this"} was made`),
        ...back,
        button("Close", close),
      ),
      ...derivationNodes(derivation),
      element(
        "p",
        { class: "note" },
        ...(rows ? [element("a", { href: `#${rows.id}` }, `Show the rows in table ${rows.table}`), " · "] : []),
        element("a", { href: `#${anchor}` }, "Link to this derivation"),
      ),
    );
    opener?.setAttribute("aria-current", "true");
    panel.hidden = false;
    panel.scrollTop = 0;
    // The browser moves the focus to the anchor after this event.
    setTimeout(() => panel.focus({ preventScroll: true }));
    return true;
  };
}

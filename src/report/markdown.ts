import { escapeMarkdown, slug } from "../common/escape.ts";
import { type Block, captionOf, type DisplayTable, type Inline, type Report } from "./document.ts";
import { markdownTable } from "./markdown-table.ts";

function inline(item: Inline): string {
  if (typeof item === "string") return escapeMarkdown(item);
  if ("code" in item) return `\`${item.code}\``;
  if ("isStrong" in item) return `**${escapeMarkdown(item.text)}**`;
  return "href" in item
    ? `[${escapeMarkdown(item.text)}](<${item.href.replace(/[<>|]/g, encodeURIComponent)}>)`
    : escapeMarkdown(item.text);
}

const banner = (text: string | undefined): string[] => (text ? [`> **${escapeMarkdown(text)}**`] : []);

function table({ header, rows, textColumns, note = "", source, ...heading }: DisplayTable): string[] {
  const cells = [header, ...rows].map((row) => row.map(inline));
  const isNumber = header.map((_, column) => column >= textColumns);
  return [
    `**${escapeMarkdown(captionOf(heading))}**`,
    markdownTable(cells, isNumber).join("\n"),
    `${escapeMarkdown(note)} From table \`${source.table}\`.`.trim(),
  ];
}

/** A block's paragraphs. */
function block(item: Block, pathOf: Report["pathOf"]): string[] {
  const svgOf = (id: string): string => pathOf(`figures/${id}.svg`);
  if ("paragraph" in item) return [(item.isWarning ? "> " : "") + item.paragraph.map(inline).join("")];
  if ("quoted" in item) return [item.quoted.map((text) => `- ${escapeMarkdown(text)}`).join("\n")];
  if ("table" in item) return table(item.table);
  if ("folded" in item)
    return [
      `<details><summary>${escapeMarkdown(item.folded)}</summary>`,
      ...item.blocks.flatMap((inner) => block(inner, pathOf)),
      "</details>",
    ];
  if ("gallery" in item)
    return [item.gallery.map(({ id, label }) => `[${escapeMarkdown(label)}](${svgOf(id)})`).join(" · ")];
  const { id, label, title, caption, table: name } = item.figure;
  return [
    `![${escapeMarkdown(title)}](${svgOf(id)})`,
    `**${label}.** ${escapeMarkdown(caption)} From table \`${name}\`.`,
  ];
}

const joined = (paragraphs: string[]): string => `${paragraphs.join("\n\n")}\n`;

export const tableAsMarkdown = (item: DisplayTable, warning: string | undefined): string =>
  joined([...banner(warning), ...table(item)]);

/** `command` prints the table of results. */
export const reportAsMarkdown = ({ title, introduction, sections, ...report }: Report, command: string): string =>
  joined([
    `# ${escapeMarkdown(title)}`,
    ...banner(report.banner),
    ...sections.flatMap((section) => [
      `## ${escapeMarkdown(section.title)}`,
      ...section.blocks.flatMap((item) => block(item, report.pathOf)),
    ]),
    "## About this report",
    `${introduction.map(inline).join("")} This file is generated. \`${command}\` prints its table of results, and the page index.html has the command for each other table.`,
  ]).replace(/\(<#(\w+)>\)/g, (_, id) => `(#${anchorOf(sections.find((section) => section.id === id)?.title ?? id)})`);

/** As GitHub makes it from a heading. */
const anchorOf = (title: string): string => slug(title.replace(/[^\w -]/g, ""));

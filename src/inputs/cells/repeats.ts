// Two rows for one place and day usually differ in a further key, such as sex. Adding them up would count people twice.
import { list } from "../../common/format.ts";
import { columnHint, optionHint, whereHint } from "../../config/read-options.ts";
import { type Cell, quote, textOf } from "./grid.ts";
import type { Sheet } from "./sheet.ts";

const CODE = /id$|^id|code|fips|sex|gender|year|group|type|variant|level/i;
const AGE_GROUP = /^\d+ ?([-–] ?\d+|\+)$/;
const ONE_SEX = /^([mfwh]|(fe)?males?|(wo)?men|(m[aä]nn|weib)lich|unknown|unbekannt|n\/?[ac]|)$/i;
const MOST_VALUES = 1000;
/** The value that is most likely to be wanted. */
const LIKELY = /^(b|t|both.*|total.*|all.*|.*death.*|.*week.*|medium)$/i;

export interface Clash {
  /** The earlier line and the later one. */
  lines: [number, number];
  column: number;
  /** What is wrong, without a full stop. */
  problem: string;
  /** What to do if no further key is found. */
  otherwise: string;
  /** The columns that are being read, and so are no further key. */
  known: readonly number[];
  /** Whether a further key could be read as regions. */
  mayBeRegions?: boolean;
  /** The header of the places, if parts of them could be added up by it. */
  groupHeader?: string | undefined;
}

/** Throws the clash as an error that names the further key, if there is one, and how to choose by it. */
export function refuseClash(sheet: Sheet, clash: Clash): never {
  const { lines, column, problem } = clash;
  const key = furtherKey(sheet, clash);
  if (!key) return sheet.fail(lines[1], column, `${problem}. ${clash.otherwise}`);

  const header = textOf(sheet.header[key.column]);
  const example = key.values.find((value) => LIKELY.test(value)) ?? key.values[0] ?? "";
  const otherwise = clash.mayBeRegions ? asParts(header, key.values, clash.groupHeader) : "";
  const held = list(key.values.map(quote), 12);
  return sheet.fail(
    lines[1],
    column,
    `${problem}. The rows differ in ${quote(header)}, which holds ${held}. Keep one value, as with ${whereHint(header, example)}.${otherwise}`,
  );
}

/** How to read every value of the key, where none is a total of the others. */
function asParts(header: string, values: readonly string[], groupHeader: string | undefined): string {
  if (values.some((value) => AGE_GROUP.test(value))) return ` If they are ages, use ${columnHint("age", header)}.`;
  if (!values.every((value) => ONE_SEX.test(value)))
    return ` If they are regions, use ${columnHint("region", header)}.`;
  const how = groupHeader
    ? `; for both, use ${columnHint("region", header)} with ${optionHint("groupBy", groupHeader)}`
    : "";
  return ` None is a total, so that estimates one sex alone${how}.`;
}

function furtherKey(sheet: Sheet, { lines, known }: Clash): { column: number; values: string[] } | undefined {
  const pair: Cell[][] = [];
  const values = sheet.header.map(() => new Set<Cell | undefined>());
  sheet.each((cells, line) => {
    if (lines.includes(line)) pair.push(cells);
    values.forEach((seen, column) => {
      if (seen.size < MOST_VALUES) seen.add(cells[column]);
    });
  });

  const [first = [], second = []] = pair;
  const candidates = values.flatMap((seen, column) => {
    const texts = [textOf(first[column]), textOf(second[column])];
    if (known.includes(column) || texts[0] === texts[1]) return [];
    // Words make a likelier key than a code, and both than a word that one row lacks. Other numbers are no key.
    const areWords = texts.every((text) => text === "" || /\p{L}/u.test(text) || AGE_GROUP.test(text));
    const isCode = CODE.test(textOf(sheet.header[column])) || texts.some((text) => /^0\d+$/.test(text));
    if (!areWords && !isCode) return [];
    const doubt = texts.includes("") ? 2 : areWords ? 0 : 1;
    return [{ column, doubt, values: [...new Set([...seen].map(textOf))] }];
  });
  return candidates.sort((a, b) => a.doubt - b.doubt || a.values.length - b.values.length)[0];
}

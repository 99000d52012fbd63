import { textOf } from "./grid.ts";
import type { InputFile, ReadOptions } from "./options.ts";
import { openSheet } from "./sheet.ts";

export interface LookupRow {
  country: string;
  province: string;
  /** The UN's numeric code; null for ships. */
  m49: number | null;
}

const HEADERS = ["Country_Region", "Province_State", "Admin2", "code3"];

/** The countries and provinces of JHU's look-up table. Counties carry their codes in their own file. */
export async function readJhuLookup(file: InputFile, options: ReadOptions = {}): Promise<LookupRow[]> {
  const sheet = await openSheet(file, options, {
    matches: (has) => HEADERS.every((header) => has(header)),
    description: `the columns of JHU's look-up table: ${HEADERS.join(", ")}.`,
  });
  const [country, province, county, code] = HEADERS.map((header) => sheet.find(header)) as [
    number,
    number,
    number,
    number,
  ];
  const rows: LookupRow[] = [];
  sheet.each((cells, line) => {
    const m49 = textOf(cells[code]);
    if (!/^\d{0,3}$/.test(m49)) sheet.fail(line, code, "this is not a UN country code. Write up to three digits.");
    if (textOf(cells[county])) return;
    rows.push({ country: textOf(cells[country]), province: textOf(cells[province]), m49: m49 ? Number(m49) : null });
  });
  return rows;
}

import type { InputFile, ReadOptions } from "../../config/read-options.ts";
import { readRecords } from "../cells/records.ts";

export interface LookupRow {
  country: string;
  province: string;
  /** The UN's numeric code; null for ships. */
  m49: number | null;
}

/** The countries and provinces of JHU's look-up table. Counties carry their codes in their own file. */
export async function readJhuLookup(file: InputFile, options: ReadOptions = {}): Promise<LookupRow[]> {
  const headers = { place: "Country_Region", region: "Province_State", county: "Admin2", code: "code3" };
  const { sheet, rows } = await readRecords(file, options, headers, []);
  return rows.flatMap(({ text, line, column }) => {
    const m49 = text("code");
    if (!/^\d{0,3}$/.test(m49))
      sheet.fail(line, column("code"), "this is not a UN country code. Write up to three digits.");
    return text("county") ? [] : [{ country: text("place"), province: text("region"), m49: m49 ? Number(m49) : null }];
  });
}

// Invented files of any size, written in pieces.
import { closeSync, openSync, writeFileSync, writeSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { range } from "../src/common/collections.ts";
import { addDays } from "../src/common/dates.ts";

const datesOf = (days: number): string[] => range(days).map((day) => addDays("2020-01-22", day));

/** Rises by about one a day, at a pace that differs by place. */
const deathsOf = (place: number, day: number): number => Math.floor((day * (1 + (place % 17))) / 9);

function writeByPlace(path: string, header: string, places: number, linesOf: (place: number) => string): void {
  const file = openSync(path, "w");
  writeSync(file, `${header}\n`);
  for (let place = 0; place < places; place++) writeSync(file, linesOf(place));
  closeSync(file);
}

/** The layout of the New York Times' counties. `remark` pads each row. */
export function writeLong(path: string, places: number, days: number, remark?: string): void {
  const dates = datesOf(days);
  const tail = remark === undefined ? "" : `,${remark}`;
  writeByPlace(path, `date,county,state,cases,deaths${tail && ",remark"}`, places, (place) =>
    dates
      .map(
        (date, day) =>
          `${date},C${place},State ${place % 50},${60 * deathsOf(place, day)},${deathsOf(place, day)}${tail}\n`,
      )
      .join(""),
  );
}

export function writeWide(path: string, places: number, days: number): void {
  writeByPlace(path, ["place", ...datesOf(days)].join(), places, (place) => {
    const counts = range(days).map((day) => Math.min(deathsOf(place, day), 999));
    return `Region ${place},${counts.join()}\n`;
  });
}

const SHEET_ROWS = 1_048_576;
const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/**
 * A thousand days for each place. With `isFormatted`, empty rows with a format follow down to the sheet's end.
 * `padding` adds columns of numbers.
 */
export function writeWorkbook(path: string, rows: number, isFormatted: boolean, padding = 0): void {
  const dates = datesOf(1000);
  const text = (at: string, value: string): string => `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const further = (row: number): string =>
    range(padding)
      .map((index) => `<c r="${String.fromCharCode(68 + index)}${row}"><v>${row}</v></c>`)
      .join("");
  const lines = [`<row r="1">${text("A1", "place")}${text("B1", "date")}${text("C1", "deaths")}</row>`];
  for (let row = 2; row < rows + 2; row++) {
    const [place, day] = [Math.floor((row - 2) / 1000), (row - 2) % 1000];
    const cells = `${text(`A${row}`, `Region ${place}`)}${text(`B${row}`, dates[day] ?? "")}<c r="C${row}"><v>${deathsOf(place, day)}</v></c>${further(row)}`;
    lines.push(`<row r="${row}">${cells}</row>`);
  }
  for (let row = rows + 2; isFormatted && row <= SHEET_ROWS; row++) {
    lines.push(
      `<row r="${row}" s="0" customFormat="1">${["A", "B", "C"].map((column) => `<c r="${column}${row}" s="0"/>`).join("")}</row>`,
    );
  }
  const relation = (type: string, target: string): string =>
    `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="rId1" Type="${RELATIONS}/${type}" Target="${target}"/></Relationships>`;
  const part = (name: string, type: string): string =>
    `<Override PartName="/xl/${name}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  const parts = {
    "[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${part("workbook", "sheet.main")}${part("worksheets/sheet1", "worksheet")}</Types>`,
    "_rels/.rels": relation("officeDocument", "xl/workbook.xml"),
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets><sheet name="Data" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relation("worksheet", "worksheets/sheet1.xml"),
    "xl/worksheets/sheet1.xml": `<worksheet xmlns="${MAIN}"><sheetData>${lines.join("")}</sheetData></worksheet>`,
  };
  writeFileSync(
    path,
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), { level: 1 }),
  );
}

// The library. Everything exported here is kept working in later releases; docs/library.md describes it.
export { defineConfig, defineStage } from "./config/define.ts";
export type { AnalysisConfig, Config } from "./config/types.ts";
export { defineTable, type Row, rows, type Table } from "./engine/table.ts";
export * from "./model/index.ts";
export { type Country, findCountry } from "./places/countries.ts";
export { type PlacesFile, readLifeTables, readPopulations } from "./readers/by-age.ts";
export { readCases, readDeaths } from "./readers/counts.ts";
export { readIfr } from "./readers/ifr.ts";
export type { InputFile, ReadOptions } from "./readers/options.ts";
export type { CountsFile, Series } from "./readers/series.ts";
export * as tables from "./tables/index.ts";

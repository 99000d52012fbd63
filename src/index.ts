// The library. Everything exported here is kept working in later releases; docs/library.md describes it.
export type { Notice } from "./common/notice.ts";
export { defineConfig, defineStage } from "./config/define.ts";
export type { InputFile, ReadOptions } from "./config/read-options.ts";
export type { AnalysisConfig, Config } from "./config/types.ts";
export type { StageFigure } from "./engine/graph/stage.ts";
export { defineTable, type Row, rows, type Table } from "./engine/table.ts";
export { type PlacesFile, readLifeTables, readPopulations } from "./inputs/kinds/by-age.ts";
export { readCases, readDeaths } from "./inputs/kinds/counts.ts";
export { readIfr } from "./inputs/kinds/rates.ts";
export type { CountsFile, Series } from "./inputs/kinds/series.ts";
export { type Country, findCountry } from "./inputs/places/countries.ts";
export * from "./model/index.ts";
export * as tables from "./tables/index.ts";

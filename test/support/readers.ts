// The kinds of file that the library has no reader for, in the same form as those it has.
import { DEATHS_BY_AGE } from "../../src/inputs/kinds/deaths-by-age.ts";
import { EXCESS } from "../../src/inputs/kinds/excess.ts";
import { LOOKUP, NATIONAL_AGES, PROFILES } from "../../src/inputs/kinds/lists.ts";
import { RECORDED, SURVEYS } from "../../src/inputs/kinds/rates.ts";
import { readAs } from "../../src/inputs/reader/read.ts";

const readerOf =
  (kind) =>
  (file, options = {}) =>
    readAs(kind, file, options);

export const [readDeathsByAge, readExcess, readSurveys, readRecorded, readCoverage, readNationalAges, readJhuLookup] = [
  DEATHS_BY_AGE,
  EXCESS,
  SURVEYS,
  RECORDED,
  PROFILES,
  NATIONAL_AGES,
  LOOKUP,
].map(readerOf);

// What the words in headers and labels mean.
import type { CountKind } from "../../config/read-options.ts";
import { ALL_AGES } from "./ages.ts";

export const PLACE_HEADERS = "country country/region country_name place location entity area name".split(" ");
/** These hold parts of a country, the smallest first. A `region` that stands alone is taken for the place. */
export const REGION_HEADERS = "municipality county district Admin2 province/state province state region".split(" ");

const RANKS = [/county|district|municipal|admin2|kreis/i, /state|provinc|canton|kanton|bundesland/i, /region/i];

export const isCountryHeader = (header: string): boolean => /countr|nation|^iso|^land$|^pays$|^pa[ií]s$/i.test(header);

/** By its words: 0 for a column of counties, 1 for states, 2 for regions; otherwise undefined. */
export function rankOf(header: string): number | undefined {
  const rank = isCountryHeader(header) ? -1 : RANKS.findIndex((words) => words.test(header));
  return rank < 0 ? undefined : rank;
}

export const NOT_A_PLACE =
  /sex|gender|^age|alter|indicator|note|source|group|^unit|type|status|continent|dataflow|freq|flag|cause/i;
export const NOT_A_COUNT =
  /rate|per\b|per_|percent|pct|%|share|anteil|ratio|incidence|smooth|average|100k|expected|non.?covid/i;

export const MEASURES = {
  deaths:
    /death|dead|deceas|died|fatalit|todes|tote|anzahltot|verstorb|d[eé]c[eè]s|deced|muert|fallec|defunc|[oó]bito|overled|zgon|umrti|avlidna/i,
  cases: /case|confirm|conf$|positiv|f(ae|ä)lle|casi|casos|infect/i,
  others: /recover|active|hospital|\btest|vaccin|\bicu\b|gu[eé]ri|genesen|recuper/i,
};

export const EXCESS_WORDS = /excess|(ü|ue)bersterb|surmort|exces[os]|eccesso|oversterfte/i;

/** Headers of keys, without their punctuation. */
export const KEY_HEADERS = {
  sex: /^(sexe?|sexo|sesso|gender|geschlecht|geslacht)$/,
  age: /^age(group|grp|min|start|years|x|l)?$/,
  other:
    /^(status|indicator|indicateur|measure|metric|variable|outcome|cause(ofdeath)?|casetype|scenario|race|ethnicity)$/,
};

/** These say how good a number is, and not what it counts. */
export const REMARK =
  /^(provisional|preliminary|final|revised|official|reported|estimated?|predicted|actual|(in)?complete|ok)$/i;

/** "Confirmed deaths" are deaths. */
export const measureNamed = (text: string): keyof typeof MEASURES | undefined =>
  (["deaths", "cases", "others"] as const).find((measure) => MEASURES[measure].test(text));

const wordsOf = (header: string): string[] =>
  header
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .split(/[^\p{L}]+/u);

/** A column may be named for its place. */
const NEW_PLACES =
  /new[ _-]?(york|jersey|mexico|hampshire|england|orleans|brunswick|zealand|caledonia|guinea|delhi|south[ _-]?wales)|nuev[oa][ _-](le[oó]n|esparta)/gi;

/** How a header says that it counts, if it does. */
export function kindNamed(header: string): CountKind | undefined {
  const bare = header.replace(NEW_PLACES, "").replace(/(?<=.)(deaths|cases)|(deaths|cases)(?=.)/gi, " $& ");
  const says = (pattern: RegExp): boolean => wordsOf(bare).some((word) => pattern.test(word));
  if (says(/^(n?cum|kumul|acumul)/)) return "cumulative";
  const isNew = says(/^(new|neu|nuev[oa]s|nuovi|daily|t(ae|ä)glich|weekly|monthly)$/);
  return isNew === says(/^(tot|totale?|gesamt)$/) ? undefined : isNew ? "daily" : "cumulative";
}

const TOTAL =
  /^(all( (areas|countr?ies|districts|provinces|regions|states))?|(grand )?totals?|totale|totaal|totalt|(ins)?gesamt|national|nationwide|overall)$/i;

/** How files name the row that adds up a group of places. */
export const isTotalName = (name: string): boolean => TOTAL.test(name);

const SEX_WORDS = {
  female:
    /(?<!\p{L})(fe?|w|females?|wom[ae]n|weiblich|frauen|femmes?|f[eé]minin[oa]?|femmin[ei]\p{L}*|mujer(es)?|mulheres|vrouwen|kvinn[eo]r)(?!\p{L})/iu,
  male: /(?<!\p{L})(m|h|males?|m[ae]n|m(ä|ae)nn(er|lich)|hommes?|masculin[oa]?|maschi\p{L}*|hombres?|homens|mannen|män)(?!\p{L})/iu,
};

export const sexNamed = (label: string): keyof typeof SEX_WORDS | undefined =>
  (["female", "male"] as const).find((sex) => SEX_WORDS[sex].test(wordsOf(label).join(" ")));

export const withoutSex = (label: string): string =>
  label.replace(SEX_WORDS.female, "").replace(SEX_WORDS.male, "").trim();

/** How files name the value of any key that stands for all of its values. */
export const isTotalLabel = (label: string): boolean =>
  TOTAL.test(label) ||
  ALL_AGES.test(label) ||
  /^(b|t|both( sexes)?|all sexes( total)?|persons|ambos sexos)$/i.test(label);

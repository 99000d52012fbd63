/** By ISO code: the name that demoscale shows, then spellings in common use that the ISO 3166 package lacks. */
export const ALIASES: Record<string, readonly string[]> = {
  BES: ["Caribbean Netherlands", "Bonaire, Saint Eustatius and Saba"],
  BIH: ["Bosnia and Herzegovina", "Bosnia", "Bosnia-Herzegovina"],
  BOL: ["Bolivia", "Bolivia (Plurinational State of)"],
  BRN: ["Brunei"],
  CHN: ["China", "Mainland China"],
  CIV: ["Côte d'Ivoire"],
  COD: ["DR Congo", "Congo (Kinshasa)", "Congo, Dem. Rep.", "Congo, Democratic Republic of the", "DRC"],
  COG: ["Congo", "Congo (Brazzaville)", "Congo, Rep."],
  CPV: ["Cabo Verde"],
  CZE: ["Czechia"],
  DEU: ["Germany", "DEUTNP"],
  EGY: ["Egypt", "Egypt, Arab Rep."],
  FLK: ["Falkland Islands"],
  FRA: ["France", "FRATNP"],
  FRO: ["Faroe Islands", "Faeroe Islands"],
  FSM: ["Micronesia", "Micronesia (Fed. States of)"],
  GBR: ["United Kingdom", "Britain", "United Kingdom of Great Britain and Northern Ireland", "GBR_NP"],
  GMB: ["Gambia"],
  GRC: ["Greece", "EL"],
  HKG: ["Hong Kong", "Hong Kong SAR", "China, Hong Kong SAR", "Hong Kong SAR, China"],
  IRL: ["Ireland", "Republic of Ireland"],
  IRN: ["Iran", "Iran (Islamic Republic of)", "Iran, Islamic Rep."],
  KGZ: ["Kyrgyzstan", "Kyrgyz Republic"],
  KOR: ["South Korea", "Korea, South", "Korea, Rep."],
  LAO: ["Laos", "Lao PDR"],
  MAC: ["Macao", "Macau", "Macao SAR", "China, Macao SAR", "Macao SAR, China"],
  MAF: ["Saint Martin"],
  MDA: ["Moldova", "Republic of Moldova"],
  MKD: ["North Macedonia", "Macedonia"],
  MMR: ["Myanmar", "Burma"],
  MNP: ["Northern Mariana Islands", "Northern Mariana Islands (Commonwealth of the)"],
  NLD: ["Netherlands", "Holland"],
  NZL: ["New Zealand", "NZL_NP"],
  PRK: ["North Korea", "Korea, North", "Democratic People's Republic of Korea", "Dem. People's Republic of Korea"],
  PSE: [
    "Palestine",
    "West Bank and Gaza",
    "occupied Palestinian territory",
    "occupied Palestinian territory, including east Jerusalem",
  ],
  REU: ["Réunion"],
  RUS: ["Russia"],
  SVK: ["Slovakia", "Slovak Republic"],
  SWZ: ["Eswatini", "Swaziland"],
  SXM: ["Sint Maarten"],
  SYR: ["Syria"],
  TLS: ["Timor-Leste", "East Timor", "Timor"],
  TUR: ["Turkey"],
  TWN: ["Taiwan", "China, Taiwan Province of China", "Taipei and environs"],
  TZA: ["Tanzania", "Tanzania, United Republic of"],
  USA: ["US"],
  VAT: ["Holy See", "Vatican", "Vatican City"],
  VEN: ["Venezuela", "Venezuela (Bolivarian Republic of)", "Venezuela, RB"],
  VGB: ["British Virgin Islands"],
  VIR: ["US Virgin Islands", "United States Virgin Islands", "USA Virgin Islands"],
  XKK: ["Kosovo", "XKX", "XKS", "OWID_KOS"],
};

/** World Population Prospects 2019 has one entry for Jersey and Guernsey, which ISO 3166 lacks. */
export const CHANNEL_ISLANDS = { iso3: "CHI", m49: 830, name: "Channel Islands", parts: ["JEY", "GGY"] };

/** By country: the territories that files list as its regions, and that the UN counts apart. */
export const TERRITORIES: Record<string, readonly string[]> = {
  CHN: ["HKG", "MAC"],
  DNK: ["FRO", "GRL"],
  FRA: ["BLM", "GLP", "GUF", "MAF", "MTQ", "MYT", "NCL", "PYF", "REU", "SPM", "WLF"],
  GBR: ["AIA", "BMU", "CHI", "CYM", "FLK", "GGY", "GIB", "IMN", "JEY", "MSR", "TCA", "VGB"],
  NLD: ["ABW", "BES", "CUW", "SXM"],
  USA: ["ASM", "GUM", "MNP", "PRI", "VIR"],
};

/** These countries have a region of their own name. */
export const NAMESAKE_REGIONS = ["BLZ", "DJI", "GTM", "LUX", "MEX", "PAN", "SMR"];

/** Rows that add up other rows. */
export const AGGREGATES = [
  "World",
  "Global",
  "Worldwide",
  "Total",
  "Grand total",
  "All",
  "All countries",
  "Africa",
  "Americas",
  "Asia",
  "Europe",
  "North America",
  "Oceania",
  "South America",
  "European Union",
  "European Union (27)",
  "EU",
  "EU/EEA",
  "High income",
  "Upper middle income",
  "Lower middle income",
  "Low income",
];

/** What a reader of a country's results should know. */
export const NOTES: Record<string, string> = {
  SRB: "The UN’s population of Serbia includes Kosovo and its deaths do not, so prevalence is understated.",
};

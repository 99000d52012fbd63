import { defineConfig } from "./src/config/define.ts";
import type { AnalysisConfig } from "./src/config/types.ts";

const JHU = { credit: "Johns Hopkins University CSSE (Dong, Du and Gardner 2020)", licence: "CC BY 4.0", year: 2020 };
const JHU_MAY = {
  ...JHU,
  licence:
    "The terms of May 2020 allow use for public health, education and academic research, and forbid redistribution and commercial use",
};
const JHU_2023 = { ...JHU, year: 2023 };
const WPP = { credit: "United Nations, World Population Prospects 2019", licence: "CC BY 3.0 IGO", year: 2019 };
const ODRISCOLL = {
  credit: "O'Driscoll et al. 2021, Nature, from the reports that they cite",
  licence: "None stated",
  year: 2021,
};

const paper = {
  sources: {
    deaths: "jhu-deaths-may",
    confirmed: "jhu-confirmed-may",
    lookup: "jhu-lookup",
    wppLifeTables: "wpp-life-tables",
    wppPopulation: "wpp-population",
    deathProfiles: "coverage-db",
  },
  method: "published",
  ifr: "verity",
  compareIfr: [{ ifr: "salje" }],
  top: 10,
  lag: 18,
  profilePlaces: {
    Spain: "Spain",
    Italy: "Italy",
    SouthKorea: "South Korea",
    Germany: "Germany",
    USA: "US",
    USA_WA: "US",
  },
  localSurveys: [
    { name: "Santa Clara, low", place: "US", date: "2020-04-17", prevalence: 0.011 },
    { name: "Santa Clara, high", place: "US", date: "2020-04-17", prevalence: 0.057 },
    { name: "Robbio", place: "Italy", date: "2020-04-17", prevalence: 0.1 },
    { name: "Gangelt", place: "Germany", date: "2020-04-17", prevalence: 0.14 },
  ],
  formats: ["svg", "png", "pdf"],
  numbering: "paper",
} satisfies AnalysisConfig;

const july = { ...paper.sources, deaths: "jhu-deaths-july", confirmed: "jhu-confirmed-july" };

export default defineConfig({
  default: "paper",
  fallback: "example",

  analyses: {
    paper: {
      ...paper,
      headline: "featured",
      checkClaims: true,
      manuscript: ["manuscript/article.qmd", "manuscript/supplement.qmd"],
    },
    "july-2020": { ...paper, sources: july, headline: "featured", checkClaims: "article" },
    world: {
      ...paper,
      title: "COVID-19 infections estimated from deaths, in every country",
      sources: { ...july, surveys: "serosurveys", nationalAges: "national-ages" },
      method: "refined",
      compareIfr: [
        { ifr: "salje" },
        { ifr: "odriscoll", reference: "France" },
        { ifr: "brazeau", reference: "France" },
      ],
      world: true,
      validate: true,
    },
    "global-2020": {
      title: "COVID-19 infections in every country, corrected for unrecorded deaths",
      sources: {
        deaths: "jhu-deaths-2023",
        confirmed: "jhu-confirmed-2023",
        lookup: "jhu-lookup",
        wppLifeTables: "wpp-life-tables",
        wppPopulation: "wpp-population",
        excessDeaths: "economist",
        surveys: "serosurveys",
      },
      method: "corrected",
      date: "2020-12-31",
      world: true,
      placeFigures: false,
      validate: true,
    },
    example: {
      title: "Infections estimated from deaths in invented countries",
      seed: 2020,
      method: "refined",
      reference: "Arvenia",
    },
  },

  // These two pool many countries, so they take France as their reference unless an analysis names another.
  ifrSets: {
    odriscoll: { source: "ifr-odriscoll", label: "O'Driscoll et al." },
    brazeau: { source: "ifr-brazeau", label: "Brazeau et al." },
  },

  // "demoscale pin" rewrites these entries, so keep each path, url and sha256 a plain string.
  sources: {
    "jhu-deaths-may": {
      path: "jhu/2020-05-13/time_series_covid19_deaths_global.csv",
      url: "https://raw.githubusercontent.com/CSSEGISandData/COVID-19/5c2b5ff905e86a656b9d2bb97e268e5844aea35b/csse_covid_19_data/csse_covid_19_time_series/time_series_covid19_deaths_global.csv",
      sha256: "66d61702ffe5eddd8d49cf42bcde1c626c77b5ceba8ac95a80d3531d6fb837e8",
      ...JHU_MAY,
    },
    "jhu-confirmed-may": {
      path: "jhu/2020-05-13/time_series_covid19_confirmed_global.csv",
      url: "https://raw.githubusercontent.com/CSSEGISandData/COVID-19/5c2b5ff905e86a656b9d2bb97e268e5844aea35b/csse_covid_19_data/csse_covid_19_time_series/time_series_covid19_confirmed_global.csv",
      sha256: "d3bd80f4d4d518cc58f9a4016c41f02957b7aa5d7fec7d26f56bc653e9e23ded",
      ...JHU_MAY,
    },
    "jhu-lookup": {
      path: "jhu/2020-05-13/UID_ISO_FIPS_LookUp_Table.csv",
      url: "https://raw.githubusercontent.com/CSSEGISandData/COVID-19/5c2b5ff905e86a656b9d2bb97e268e5844aea35b/csse_covid_19_data/UID_ISO_FIPS_LookUp_Table.csv",
      sha256: "067ce30f28e6f8f61f2287b7f328b073dcf9861d8ab732c70a5a0ba51d4de292",
      ...JHU_MAY,
    },
    "jhu-deaths-july": {
      path: "jhu/2020-07-22/time_series_covid19_deaths_global.csv",
      url: "https://raw.githubusercontent.com/CSSEGISandData/COVID-19/217aa2cbb57d8f267f066a01d2a259f395fdf584/csse_covid_19_data/csse_covid_19_time_series/time_series_covid19_deaths_global.csv",
      sha256: "b0fe1cd65c12498d919442aa4c3bec0de47d85f1f94a3c65045a78009763a66f",
      ...JHU,
    },
    "jhu-confirmed-july": {
      path: "jhu/2020-07-22/time_series_covid19_confirmed_global.csv",
      url: "https://raw.githubusercontent.com/CSSEGISandData/COVID-19/217aa2cbb57d8f267f066a01d2a259f395fdf584/csse_covid_19_data/csse_covid_19_time_series/time_series_covid19_confirmed_global.csv",
      sha256: "ec27b04f80cacb8809e5f06b712e4d34f6a69f0c089f5e80d9283bf89073d4a0",
      ...JHU,
    },
    "jhu-deaths-2023": {
      path: "jhu/2023-02-23/time_series_covid19_deaths_global.csv",
      url: "https://raw.githubusercontent.com/KosiMbachuIgwe/Covid-19-Data-Analytics-Project/7395bf2820a8224c560f208cbcd5dd671d149584/time_series_covid19_deaths_global.csv",
      sha256: "fc150a74cd45bbfed1f634c0de448ac5f366e6c1e6ba70f3e249796a568dba65",
      ...JHU_2023,
    },
    "jhu-confirmed-2023": {
      path: "jhu/2023-02-23/time_series_covid19_confirmed_global.csv",
      url: "https://raw.githubusercontent.com/KosiMbachuIgwe/Covid-19-Data-Analytics-Project/7395bf2820a8224c560f208cbcd5dd671d149584/time_series_covid19_confirmed_global.csv",
      sha256: "3903b77c0869d5e954fa350a16001cd193583d29f88f5aa029ab93e52fd30aad",
      ...JHU_2023,
    },
    economist: {
      path: "excess/export_country_cumulative.csv",
      url: "https://raw.githubusercontent.com/mrc-ide/covid-19-the-economist-global-excess-deaths-model/9d8f2c8675703f830db62396db0f8728f367f426/output-data/export_country_cumulative.csv",
      sha256: "3cdae997eed7aa0304b077922bd2393464c05a3eae929f8daab77b5b04b7aeb1",
      counts: "cumulative",
      credit: "The Economist, excess deaths model, version of 7 September 2021",
      licence: "MIT",
      year: 2021,
    },
    who: {
      path: "excess/Estimate.Database.xlsx",
      url: "https://raw.githubusercontent.com/WHOexcessc19/Codebase/e558e00f9e149e28aadbcfa10abab45f22a5f461/Generated_Data/Estimate.Database.xlsx",
      sha256: "edc4ccd6bcf42ae53457d71690ef304f05ea5b35fd2006eaaa91931ce1feb8d8",
      credit: "World Health Organization, excess mortality estimates of 2022",
      licence: "None stated",
      year: 2022,
    },
    "wpp-life-tables": {
      path: "wpp2019/WPP2019_MORT_F16_1_LIFE_EXPECTANCY_BY_AGE_BOTH_SEXES.xlsx",
      url: "https://raw.githubusercontent.com/kbubar/vaccine_prioritization/be7c6047ac866b4d0c7212461d8f2feff3549c1d/WPP2019_MORT_F16_1_LIFE_EXPECTANCY_BY_AGE_BOTH_SEXES.xlsx",
      sha256: "921fa314d52112fc78a9d681dafb74c6de9b7b247bc036009289160a7d7f666e",
      ...WPP,
    },
    "wpp-population": {
      path: "wpp2019/WPP2019_POP_F07_1_POPULATION_BY_AGE_BOTH_SEXES.xlsx",
      url: "https://raw.githubusercontent.com/kbubar/vaccine_prioritization/be7c6047ac866b4d0c7212461d8f2feff3549c1d/WPP2019_POP_F07_1_POPULATION_BY_AGE_BOTH_SEXES.xlsx",
      sha256: "5201bb5b95da309aba97e6bced9fb741d8745baa4ccccdc1da3a973fed0a6b27",
      ...WPP,
    },
    "coverage-db": {
      path: "deaths-by-age/Output_10.csv",
      url: "https://raw.githubusercontent.com/timriffe/covid_age/933801e618dbbcd7db99aa1ba80c9ef07bcf7e5c/Data/Output_10.csv",
      sha256: "4bfcdb99e452dab20f595970b36fbea7fc553d8e85ebd7fc5aa40033085dcf8e",
      credit: "Riffe, Acosta et al., COVerAGE-DB, version of 11 April 2020",
      licence: "None stated for this version; later versions are CC BY 4.0",
      year: 2020,
    },
    "national-ages": {
      path: "deaths-by-age/deaths_age.csv",
      url: "https://raw.githubusercontent.com/meganodris/International-COVID-IFR/5bcd0cdcfd7dd021c88b619f163525c2ef070637/data/deaths_age.csv",
      sha256: "15f730f780efc9251fa26c5144175d0a38b908f1bc00d479b7640d14909a3aa2",
      ...ODRISCOLL,
    },
    serosurveys: {
      path: "surveys/serostudies.csv",
      url: "https://raw.githubusercontent.com/meganodris/International-COVID-IFR/c9900c7e60130fda059739abaf4defd21806d7d2/data/serostudies.csv",
      sha256: "858bcccf7405ff466ed5c11f659ffc98d132897c1fe9c63089a0bce0ddb2b725",
      ...ODRISCOLL,
    },
    "ifr-odriscoll": {
      path: "ifr/odriscoll_table_s3.csv",
      url: "https://raw.githubusercontent.com/epicentre-msf/covidestim/93785a265a495d9388add08913aba3ab14d96c59/data-raw/severity/odriscoll_table_s3.csv",
      sha256: "2d0176751fa9a62af68c421cd528fc67891daa7f65a1bdac85db0a1e2a61b08d",
      unit: "percent",
      credit: "O'Driscoll et al. 2021, transcribed by Epicentre",
      year: 2021,
      licence: "MIT",
    },
    "ifr-brazeau": {
      path: "ifr/brazeau_table_2.csv",
      url: "https://raw.githubusercontent.com/epicentre-msf/covidestim/93785a265a495d9388add08913aba3ab14d96c59/data-raw/severity/brazeau_table_2.csv",
      sha256: "ef77afd61b37a4c6424a2ccd83f16b84b2d5334bf3a997facaad03d08419575c",
      unit: "percent",
      credit: "Brazeau et al. 2020, transcribed by Epicentre",
      year: 2020,
      licence: "MIT",
    },
  },
});

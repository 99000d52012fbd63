// The numbers that the paper prints, as data. Only the check reads them; the model never does.

import { call } from "../terms.ts";
import * as m from "./measures.ts";

/** What the number is, how it is printed, how to recompute it, and why the two differ if they do. */
export type Claim = [claim: string, printed: string, measure: m.Measure, more?: { cause?: string; step?: number }];

const main = m.inScenario("main");
const salje = m.inScenario("ifr-salje");
const lagged = m.inScenario("time-to-death");

const SPLINE = {
  cause:
    "The authors’ smoothing spline of the IFRs is ill-conditioned. Its exact limit, used here, gives slightly lower upper bounds.",
};
const ROUNDED_UP = { cause: "The text rounds up: the authors’ own functions also stay below this value." };
const SALJE = {
  cause:
    "The paper does not print the French IFRs that it used, and its spline is unstable on them. A positive curve is used here.",
};
const MISPRINT = { cause: "Probably a misprint: the authors’ own functions give the recomputed value." };
/** It differs with the paper's own data and settings, and we do not know why. */
const NOT_FOUND = { cause: "" };
const DAY_OFF = { cause: "The appendix’s ratios match 25 April, which is 18 days before 13 May." };

const SOUTH_WEST = ["Spain", "Italy", "France", "United Kingdom"];
const LOWEST = ["Germany", "Iran", "Brazil"];
const HIGH_RATIO = ["Belgium", "Italy", "France"];
const MIDDLE_RATIO = ["Spain", "United Kingdom", "Netherlands"];

export const PRINTED: Record<string, Claim[]> = {
  Abstract: [
    ["Countries", "10", m.ofFeatured("places")],
    ["Last day", "13 May 2020", m.ofFeatured("date")],
    ["Mean ratio of infections to cases", "4", main.mean("ratio")],
    ["Mean ratio, lower bound", "2", main.mean("ratio_lower")],
    ["Mean ratio, upper bound", "11", main.mean("ratio_upper")],
    ["Italy, infections", "1.4 million", main.at("Italy", "infections")],
    ["Italy, ratio", "6", main.at("Italy", "ratio")],
    ["US, infections", "3.1 million", main.at("US", "infections")],
    ["US, ratio", "2.2", main.at("US", "ratio")],
    ["Germany, ratio", "1.8", main.at("Germany", "ratio")],
    ["Least undercount of deaths that a survey implies", "at least 2", m.leastUndercount],
  ],
  Introduction: [
    ["Belgium, prevalence", "3.1%", main.at("Belgium", "prevalence")],
    ["Belgium, lower bound of prevalence", "2.6%", main.at("Belgium", "prevalence_lower"), MISPRINT],
    ["Belgium, upper bound of prevalence", "7.7%", main.at("Belgium", "prevalence_upper")],
    ["Lowest case fatality", "4.5%", m.caseFatality("min")],
    ["Highest case fatality", "16.4%", m.caseFatality("max")],
  ],
  Results: [
    ["Mean ratio", "about 4", main.mean("ratio")],
    ["US, confirmed cases", "1.4 million", main.at("US", "confirmed")],
    ["US, infections", "3.1 million", main.at("US", "infections")],
    ["US, lower bound", "about 1.4 million", main.at("US", "infections_lower")],
    ["US, upper bound", "6.7 million", main.at("US", "infections_upper")],
    ["Italy, as a country with a high ratio", "more than 5", main.at("Italy", "ratio")],
    ["Italy, infections", "about 1.4 million", main.at("Italy", "infections")],
    ["Italy, confirmed cases", "222k", main.at("Italy", "confirmed")],
    ["Germany, ratio", "1.8", main.at("Germany", "ratio")],
    ["Germany, infections", "305k", main.at("Germany", "infections")],
    ["Germany, confirmed cases", "174k", main.at("Germany", "confirmed")],
    ["Mean ratio, lower bound", "about 2", main.mean("ratio_lower")],
    ["Italy, lower bound", "590k", main.at("Italy", "infections_lower")],
    ["Italy, lower ratio", "2.7", main.at("Italy", "ratio_lower")],
    ["France, lower bound", "536k", main.at("France", "infections_lower")],
    [
      "France, lower ratio",
      "3.1",
      main.at("France", "ratio_lower"),
      { cause: "Perhaps rounded twice: the paper’s own 536k and 176k also give 3.0." },
    ],
    ["France, confirmed cases", "176k", main.at("France", "confirmed")],
    ["Germany, lower bound", "138k", main.at("Germany", "infections_lower")],
    ["Mean ratio, upper bound", "more than 11", main.mean("ratio_upper")],
    ["US, upper ratio", "almost 5", main.at("US", "ratio_upper")],
    ["Belgium, upper bound", "892k", main.at("Belgium", "infections_upper"), SPLINE],
    ["Italy, upper bound", "3.7 million", main.at("Italy", "infections_upper"), SPLINE],
    ["France, upper bound", "3.3 million", main.at("France", "infections_upper"), SPLINE],
    ["Belgium, Italy and France, lowest upper ratio", "more than 16", main.least("ratio_upper", HIGH_RATIO)],
    ["Belgium, Italy and France, highest upper ratio", "more than 18", main.most("ratio_upper", HIGH_RATIO)],
    [
      "Spain, UK and Netherlands, lowest upper ratio",
      "more than 13",
      main.least("ratio_upper", MIDDLE_RATIO),
      ROUNDED_UP,
    ],
    [
      "Spain, UK and Netherlands, highest upper ratio",
      "more than 16",
      main.most("ratio_upper", MIDDLE_RATIO),
      ROUNDED_UP,
    ],
    [
      "Countries with an upper ratio under 5",
      "Brazil, Germany and Iran",
      main.below("ratio_upper", 5),
      { cause: "The text leaves out the US, whose ratio it gives as almost 5." },
    ],
    ["Mean prevalence", "1.5%", main.mean("prevalence")],
    ["Belgium, prevalence", "3.1%", main.at("Belgium", "prevalence")],
    ["Spain, Italy, France and UK, lowest prevalence", "1.9%", main.least("prevalence", SOUTH_WEST)],
    ["Spain, Italy, France and UK, highest prevalence", "2.7%", main.most("prevalence", SOUTH_WEST)],
    ["Netherlands, prevalence", "about 1.3%", main.at("Netherlands", "prevalence")],
    ["US, prevalence", "0.9%", main.at("US", "prevalence")],
    ["Germany, Iran and Brazil, highest prevalence", "at most 0.4%", main.most("prevalence", LOWEST)],
    ["Mean prevalence, lower bound", "0.7%", main.mean("prevalence_lower")],
    ["Mean prevalence, upper bound", "3.8%", main.mean("prevalence_upper")],
    ["Brazil, lower bound of prevalence", "0.01%", main.at("Brazil", "prevalence_lower"), MISPRINT],
    ["Iran, lower bound of prevalence", "0.1%", main.at("Iran", "prevalence_lower")],
    ["Germany, lower bound of prevalence", "0.2%", main.at("Germany", "prevalence_lower")],
    ["Spain, upper bound of prevalence", "7.8%", main.at("Spain", "prevalence_upper"), SPLINE],
    ["Belgium, upper bound of prevalence", "7.7%", main.at("Belgium", "prevalence_upper"), SPLINE],
    ["Italy, upper bound of prevalence", "6.1%", main.at("Italy", "prevalence_upper"), SPLINE],
    ["Most infections", "US", main.leader("infections")],
    ["Population of the US ÷ Belgium’s", "almost 30", m.populationRatio("US", "Belgium"), { step: 10 }],
    ["Belgium has the highest prevalence from", "22 April 2020", m.leadsSince("Belgium")],
    ["Spain has the highest prevalence from", "2 April 2020", m.leadsSince("Spain")],
    ["Italy has the highest prevalence from", "24 February 2020", m.leadsSince("Italy")],
    ["Day of the comparison with surveys", "17 April 2020", m.survey("Santa Clara, low", "date")],
    ["Santa Clara, low result (an input)", "1.1%", m.survey("Santa Clara, low", "survey")],
    ["Santa Clara, high result (an input)", "5.7%", m.survey("Santa Clara, high", "survey")],
    ["Robbio, result (an input)", "10%", m.survey("Robbio", "survey")],
    ["Gangelt, result (an input)", "14%", m.survey("Gangelt", "survey")],
    ["US, prevalence on that day", "0.4%", m.survey("Santa Clara, low", "prevalence")],
    ["Italy, prevalence on that day", "1.7%", m.survey("Robbio", "prevalence")],
    ["Germany, prevalence on that day", "0.2%", m.survey("Gangelt", "prevalence")],
    ["US, deaths for each one recorded", "3", m.deathsForEachRecorded("Santa Clara, low")],
    [
      "Italy, deaths for each one recorded",
      "5",
      m.deathsForEachRecorded("Robbio"),
      { cause: "The paper’s own 1.7% and 10% also give one in six." },
    ],
    ["Germany, deaths recorded in 100", "less than 2", call("*", 100, m.survey("Gangelt", "bias"))],
    ["US at the upper bound, deaths for each one missed", "2", m.deathsForEachMissed("Santa Clara, low"), NOT_FOUND],
    ["Italy at the upper bound, deaths for each one missed", "2", m.deathsForEachMissed("Robbio")],
  ],
  "Appendix 5": (
    [
      ["Mean ratio", "just over 6", salje.mean("ratio")],
      ["Mean ratio, lower bound", "almost 4", salje.mean("ratio_lower")],
      ["Mean ratio, upper bound", "more than 16", salje.mean("ratio_upper")],
      ["Italy, infections", "about 2.1 million", salje.at("Italy", "infections")],
      ["Italy, ratio", "more than 9", salje.at("Italy", "ratio")],
      ["US, infections", "4.1 million", salje.at("US", "infections")],
      ["US, ratio", "almost 3", salje.at("US", "ratio")],
      ["US, upper bound", "almost 13.7 million", salje.at("US", "infections_upper")],
      ["US, upper ratio", "almost 10", salje.at("US", "ratio_upper")],
      ["Germany, ratio", "2.5", salje.at("Germany", "ratio")],
      ["Germany, upper ratio", "6.5", salje.at("Germany", "ratio_upper")],
      ["Belgium, prevalence", "about 4%", salje.at("Belgium", "prevalence")],
      ["Spain, prevalence", "about 4%", salje.at("Spain", "prevalence")],
      ["Italy, France and UK, highest prevalence", "3.4%", salje.most("prevalence", SOUTH_WEST.slice(1))],
      ["Italy, France and UK, lowest prevalence", "2.7%", salje.least("prevalence", SOUTH_WEST.slice(1))],
      ["Netherlands, prevalence", "about 1.9%", salje.at("Netherlands", "prevalence")],
      ["US, prevalence", "1.3%", salje.at("US", "prevalence")],
      ["Germany, Iran and Brazil, highest prevalence", "at most 0.5%", salje.most("prevalence", LOWEST)],
      ["Mean prevalence, lower bound", "1.3%", salje.mean("prevalence_lower")],
      ["Mean prevalence, upper bound", "5.6%", salje.mean("prevalence_upper")],
      ["Belgium, upper bound of prevalence", "11.5%", salje.at("Belgium", "prevalence_upper")],
      ["Spain, upper bound of prevalence", "10.1%", salje.at("Spain", "prevalence_upper")],
      ["Italy, upper bound of prevalence", "8.7%", salje.at("Italy", "prevalence_upper")],
      [
        "Ages from 50 at which the French IFRs are lower",
        "50–59, 60–69 and 70–79",
        m.agesWhere("salje", "below", "verity", 50),
      ],
      ["Ages at which the French IFRs are higher", "80+", m.agesWhere("salje", "above", "verity", 0)],
    ] satisfies Claim[]
  ).map((claim) => [...claim, SALJE]),
  "Appendix 6": [
    ["Time to death in days (an input)", "18", lagged.lag],
    ["Day of the confirmed cases", "26 April 2020", lagged.confirmedDate, DAY_OFF],
    ["Mean ratio", "about 6", lagged.mean("ratio")],
    ["Mean ratio, lower bound", "3", lagged.mean("ratio_lower")],
    ["Mean ratio, upper bound", "more than 14", lagged.mean("ratio_upper")],
    ["Italy, infections", "about 1.4 million", lagged.at("Italy", "infections")],
    ["Italy, ratio", "more than 7", lagged.at("Italy", "ratio")],
    ["US, infections", "3.1 million", lagged.at("US", "infections")],
    ["US, ratio", "more than 3", lagged.at("US", "ratio")],
    ["US, upper bound", "6.7 million", lagged.at("US", "infections_upper")],
    ["US, upper ratio", "more than 7", lagged.at("US", "ratio_upper")],
    ["Germany, ratio", "2", lagged.at("Germany", "ratio")],
    ["Germany, upper ratio", "about 5", lagged.at("Germany", "ratio_upper")],
  ],
};

/** The journal article has data ten weeks later than the preprint. Only its abstract is checked. */
export const IN_ARTICLE: Record<string, Claim[]> = {
  "Abstract of the article": [
    ["Mean ratio of infections to cases", "3", main.mean("ratio")],
    ["Mean ratio, lower bound", "2", main.mean("ratio_lower")],
    ["Mean ratio, upper bound", "8", main.mean("ratio_upper")],
    ["US, infections", "5.3 million", main.at("US", "infections")],
    ["UK, infections", "1.8 million", main.at("United Kingdom", "infections")],
    ["France, infections", "1.4 million", main.at("France", "infections")],
    ["Peru, infections", "0.4 million", main.at("Peru", "infections")],
  ],
};

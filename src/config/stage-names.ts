/**
 * The name of each built-in stage file that lies in a step's folder and had a name before it did. People see
 * the path. Stored records, JSON and projects' own files go by these names, so they stay.
 */
export const STAGE_NAMES: Record<string, string> = {
  "02-clean/sort-sources": "01b-sort-sources",
  "02-clean/demography": "01c-demography",
  "02-clean/ifr-sets": "01d-ifr-sets",
  "02-clean/counts": "02-clean",
  "02-clean/evidence": "02b-evidence",
  "02-clean/left-out": "02c-left-out",
  "02-clean/featured": "02d-featured",
  "06-estimate/infections": "06-estimate",
  "06-estimate/by-age": "06b-by-age",
  "07-uncertainty/bounds": "07-uncertainty",
  "07-uncertainty/summary": "07b-summary",
  "07-uncertainty/incidence": "07c-incidence",
  "07-uncertainty/warnings": "07d-warnings",
  "08-sensitivity/scenarios": "08-sensitivity",
  "08-sensitivity/death-pattern": "08b-death-pattern",
  "08-sensitivity/bias": "08c-bias",
  "08-sensitivity/variants": "08d-variants",
  "08-sensitivity/validation": "08e-validation",
  "08-sensitivity/world": "08f-world",
  "08-sensitivity/assumptions": "08g-assumptions",
  "08-sensitivity/recovery": "08h-recovery",
  "10-report/claims": "09b-claims",
  "10-report/report": "10-report",
  "10-report/manuscript": "10b-manuscript",
};

/** The path of the stage that made a stored record. One from an earlier release has only the stage's name. */
export const pathOfStage = (name: string, label: string | undefined): string =>
  label ?? Object.keys(STAGE_NAMES).find((path) => STAGE_NAMES[path] === name) ?? name;

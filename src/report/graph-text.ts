import type { StageOutline } from "../engine/graph/stage.ts";

export const graphAsText = (stages: readonly StageOutline[]): string[] =>
  stages.flatMap(({ name, description, inputs, outputs }) => [
    `${name}: ${description}`,
    ...(inputs.length > 0 ? [`    reads   ${inputs.join(", ")}`] : []),
    ...(outputs.length > 0 ? [`    writes  ${outputs.join(", ")}`] : []),
  ]);

/** Stages are boxes and tables are rounded. */
export const graphAsMermaid = (stages: readonly StageOutline[]): string[] => [
  "flowchart TD",
  ...stages.flatMap(({ name, inputs, outputs }, index) => [
    `  stage${index}["${name.replace(/[^\w .-]/gu, (char) => `#${char.codePointAt(0)};`)}"]`,
    ...inputs.map((table) => `  table_${table} --> stage${index}`),
    ...outputs.map((table) => `  stage${index} --> table_${table}(["${table}"])`),
  ]),
];

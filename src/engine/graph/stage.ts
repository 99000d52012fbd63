import type { Notice, Warning } from "../../common/notice.ts";
import type { FileHash, TableHash } from "../hash.ts";
import type { SourceFile } from "../store/record.ts";
import type { Columns, Row, StackSpec, Table, TableSpec } from "../table.ts";

/** A pure function whose results `remember` may store. */
export interface Cacheable<Input, Output> {
  moduleUrl: string;
  compute: (input: Input) => Promise<Output>;
}

/**
 * Marks a slow pure function. Pass `import.meta.url`: results are kept until the input changes, or that file or
 * anything it imports. One file contains one such function. Input and output are plain data or bytes.
 */
export const cacheable = <Input, Output>(
  moduleUrl: string,
  compute: (input: Input) => Promise<Output>,
): Cacheable<Input, Output> => ({ moduleUrl, compute });

export type Remember = <Input, Output>(task: Cacheable<Input, Output>, input: Input) => Promise<Output>;

/** A file that is in the store already. */
export interface KeptFile {
  sha256: FileHash;
}

export interface StageOutline {
  name: string;
  description: string;
  inputs: string[];
  outputs: string[];
  /** Stages that it follows though it may read no table of theirs. */
  after?: string[];
}

export interface StageFigure {
  /** Names its files, and the figure in a manuscript: lower-case letters, digits, - and _. */
  id: string;
  title: string;
  caption?: string;
  /** A Vega-Lite specification that contains its data, as rows or as an Arquero table. */
  spec: object;
}

export interface ReturnedFigure extends Required<StageFigure> {
  stage: string;
  /** The stage's first output, or else its first input. */
  table: string | null;
}

/** The graph, the tables, the figures and the warnings of the other stages, for a stage that reports on them. */
export interface Provenance {
  stages: StageOutline[];
  tables: { name: string; hash: TableHash; load(): Promise<{ spec: TableSpec; columns: Columns }> }[];
  figures: ReturnedFigure[];
  notices: Notice[];
  /** Where a built-in file is in the report's folder. It gives way to a project's file of the same path. */
  pathOf(path: string): string;
}

/** Runs earlier stages again, a project's own included, with other parameters and other tables. Nothing is stored. */
export interface WhatIf {
  /** Gives a function that computes any of the declared tables for this case. */
  (
    params: object,
    given: Record<string, Table<unknown>>,
  ): <Spec extends TableSpec>(spec: Spec) => Promise<Table<Row<Spec>>>;
  /** Whether any of those stages is a project's own. */
  runsOwnStages: boolean;
}

export interface StageContext<Inputs extends readonly TableSpec[], Params, Source extends SourceFile = SourceFile> {
  /** The declared input tables. One whose stage is switched off is empty. */
  tables: { [Spec in Inputs[number] as Spec["name"]]: Table<Row<Spec>> };
  /** The declared parameters. */
  params: Params;
  /** The bytes of a source or of an earlier stage's file, named by a row of an input table. The hash is checked. */
  read(file: { path: string; sha256: string }): Uint8Array;
  /** Shows a warning now, and again whenever this result is reused. */
  warn(warning: Warning): void;
  /** @internal */
  remember: Remember;
  /** @internal Stores one of the stage's files at once, so that its bytes need not be held until the stage ends. */
  keep(bytes: string | Uint8Array): KeptFile;
  /** @internal Only with `sources` or `documents`. */
  sources: { root: string; files: Source[] };
  /** @internal Only with `provenance: true`. */
  provenance: Provenance;
  /** @internal Only for a stage that declares it. */
  whatIf: WhatIf;
}

export interface StageResult<Outputs extends readonly TableSpec[]> {
  /** Each declared output, as an Arquero table or as a list of rows. */
  tables?: { [Spec in Outputs[number] as Spec["name"]]: Table<unknown> | readonly Row<Spec>[] };
  /** They are drawn like the built-in figures, and join the report. */
  figures?: readonly StageFigure[];
  /** @internal The main result in a sentence, which `run` prints last. */
  headline?: string;
  /** Files for the analysis's report folder, by relative path. */
  files?: Record<string, string | Uint8Array | KeptFile>;
}

export interface Stage<
  AllParams = Record<string, unknown>,
  Inputs extends readonly TableSpec[] = readonly TableSpec[],
  Outputs extends readonly TableSpec[] = readonly TableSpec[],
  Names extends keyof AllParams = keyof AllParams,
  Source extends SourceFile = SourceFile,
> {
  description: string;
  /** The tables that the stage reads. The graph follows from these. */
  inputs: Inputs;
  outputs: Outputs;
  /** The parameters that the stage reads. */
  params?: readonly Names[];
  /** The stage belongs only to analyses in which this parameter is set. */
  onlyIf?: keyof AllParams;
  /** @internal Outputs that only analyses with the given parameter have a use for. Listings leave them out elsewhere. */
  usedIf?: { [Spec in Outputs[number] as Spec["name"]]?: keyof AllParams };
  /** @internal The stage whose name also stands for this one: in `--until` and `--force`, and for a project's own file. */
  partOf?: string;
  /** @internal The path of the part that made this one's tables in an earlier release. Its names stand for this one too. */
  splitFrom?: string;
  /** @internal The path of the stage whose place and name this one takes whenever its `onlyIf` is set. */
  insteadOf?: string;
  /**
   * @internal The parameters and tables that the stage may change in a what-if, and the tables that it then asks for.
   * A stacked table is cut from its stack, unless it is among those `remade`.
   */
  whatIf?: {
    params: readonly (keyof AllParams)[];
    given: readonly TableSpec[];
    wanted: readonly TableSpec[];
    remade?: readonly TableSpec[];
  };
  /** @internal Outputs that are another table less some columns. If a project's stage makes that one, it is read instead. */
  narrows?: Record<string, string>;
  /** @internal The stage puts the analysis's sources in place, and is stale when one is missing or has changed. */
  sources?: boolean;
  /** @internal The stage reads the job's documents, which no other stage's key holds. */
  documents?: boolean;
  /** @internal The stage reads every table that does not depend on it, and the graph. */
  provenance?: boolean;
  run(
    context: StageContext<Inputs, Pick<AllParams, Names>, Source>,
  ): StageResult<Outputs> | Promise<StageResult<Outputs>>;
}

/** A stage without its code: what the graph is made from. */
export type Declaration = Omit<Stage, "run">;

/** A stage in its graph. */
export interface StageNode extends StageOutline {
  /** Below `stages/`, without the extension. */
  path: string;
  /** What people see: its path, with a suffix if a project's file has that path too. */
  label: string;
  file: string;
  declaration: Declaration;
  /** By declared name: the table that stands in its place. */
  aliases: Record<string, string>;
  /** The outputs that the analysis has no use for. */
  unused: string[];
  /** Whether the file is a project's. */
  isOwn: boolean;
  /** The parameters that switch on a stage in its place. */
  unless: string[];
  /** All that shape its results: its own parameters, and those of its cases and steps. */
  params: string[];
  /** The outputs that the engine makes by running the stage for each case. */
  stacks: StackSpec[];
  /** The other stages that it runs again for a case. */
  steps: StageNode[];
}

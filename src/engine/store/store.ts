import { existsSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../../common/errors.ts";
import { hashOfFile, readIfPresent, writeWhole } from "../files.ts";
import { type Contents, type FileHash, hashBytes, type Key, type TableHash } from "../hash.ts";
import { FORMAT, readSealed, readVersioned, seal } from "../sealed.ts";
import type { Columns, TableSpec } from "../table.ts";
import type { Writer } from "../write/writer.ts";
import type { RunRecord, StoredTable } from "./record.ts";
import type { CheckedTable } from "./table-check.ts";

/** The content-addressed folder of tables, files and run records. Everything is checked as it is read. */
export class Store {
  readonly dir: string;
  readonly writable: boolean;
  /** If there is one, runs leave their files with it, and its owner decides whether they are put in place. */
  readonly draft: Writer | undefined;

  /** Refuses a store of a newer format. A store that is not `writable` leaves the folder exactly as it is. */
  constructor(dir: string, writable: boolean, draft?: Writer) {
    this.draft = draft;
    this.dir = dir;
    this.writable = writable;
    const marker = join(dir, "format.json");
    if (!readVersioned(marker) && writable) this.write(marker, `${JSON.stringify({ format: FORMAT })}\n`);
  }

  tablePath = (hash: string): string => join(this.dir, "tables", `${hash}.arrow`);
  filePath = (hash: string): string => join(this.dir, "files", hash);
  recordPath = (key: string): string => join(this.dir, "runs", `${key}.json`);

  write(path: string, bytes: Contents): void {
    writeWhole(path, bytes, join(this.dir, "drafts"));
  }

  /** Where a project's file is to be read: in the draft, if that has a newer version. */
  located = (path: string): string => this.draft?.located(path) ?? path;

  readRecord(key: Key): RunRecord | undefined {
    const record = readSealed<RunRecord>(this.recordPath(key));
    return record?.key === key ? record : undefined;
  }

  writeRecord(record: RunRecord): void {
    this.write(this.recordPath(record.key), seal(record));
  }

  /** What is wrong with a record's stored outputs; empty if they are whole. */
  faults({ tables, files, figures }: RunRecord): string[] {
    const fault = (what: string, path: string, hash: FileHash): string[] =>
      hashOfFile(path) === hash ? [] : [`stored ${what} is ${existsSync(path) ? "damaged" : "missing"}`];
    return [
      ...Object.entries(tables).flatMap(([name, { hash, file }]) => fault(`table ${name}`, this.tablePath(hash), file)),
      ...Object.entries(files).flatMap(([path, hash]) => fault(`file ${path}`, this.filePath(hash), hash)),
      ...(figures ? fault("list of figures", this.filePath(figures), figures) : []),
    ];
  }

  putFile(bytes: Uint8Array | string): FileHash {
    const hash = hashBytes(bytes);
    if (hashOfFile(this.filePath(hash)) !== hash) this.write(this.filePath(hash), bytes);
    return hash;
  }

  /** Undefined if the file is missing or damaged. */
  readFile(hash: string): Buffer | undefined {
    const bytes = readIfPresent(this.filePath(hash));
    return bytes && hashBytes(bytes) === hash ? bytes : undefined;
  }

  /** A table that is already stored is rewritten only if its file is damaged. */
  async putTable(table: CheckedTable): Promise<StoredTable> {
    const { encodeTable } = await import("./table-codec.ts");
    const path = this.tablePath(table.hash);
    const pieces = encodeTable(table);
    const file = hashBytes(pieces);
    const stored = { hash: table.hash, file, rows: table.rows };
    if (hashOfFile(path) === file) return stored;

    const existing = readIfPresent(path);
    if (existing && (await holdsTable(existing, table.hash))) return { ...stored, file: hashBytes(existing) };
    this.write(path, pieces);
    return stored;
  }

  async readTable(name: string, { hash, file }: StoredTable): Promise<{ spec: TableSpec; columns: Columns }> {
    const bytes = readIfPresent(this.tablePath(hash));
    if (!bytes || (hashBytes(bytes) !== file && !(await holdsTable(bytes, hash)))) {
      throw new UserError(
        `The stored table ${name} (${this.tablePath(hash)}) is ${bytes ? "damaged" : "missing"}. ` +
          '"demoscale run" rebuilds a current version; an older one, which gc may have removed, returns when its inputs are restored.',
      );
    }
    return (await import("./table-codec.ts")).decodeTable(bytes);
  }
}

/** Another release of the Arrow library may have written the same table as other bytes. */
async function holdsTable(bytes: Buffer, hash: TableHash): Promise<boolean> {
  const { decodeTable } = await import("./table-codec.ts");
  const { checkColumns } = await import("./table-check.ts");
  try {
    const { spec, columns } = decodeTable(bytes);
    return checkColumns(spec, columns).hash === hash;
  } catch {
    return false;
  }
}

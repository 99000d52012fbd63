// A document's options, as Quarto gathers them from its front matter and from the files of its project.

import { posix } from "node:path";
import { parse as parseYaml } from "yaml";
import { entryOf, isRecord, mapValues } from "../common/collections.ts";
import { FRONT_MATTER, foldersAbove, OPTION_FILES } from "./references.ts";

export type Options = Record<string, unknown>;

/** Quarto reports faulty YAML itself. */
function parsed(yaml = ""): Options {
  try {
    return Object(parseYaml(yaml, { logLevel: "error" }));
  } catch {
    return {};
  }
}

/** The formats by name, however they are listed. */
export const formatsIn = ({ format = [] }: Options): Record<string, unknown> =>
  isRecord(format) ? format : Object.fromEntries([format].flat().map((name) => [name, {}]));

function merged(outer: unknown, inner: unknown): unknown {
  if (Array.isArray(outer) && inner !== undefined) return outer.concat(inner);
  if (!isRecord(outer) || !isRecord(inner)) return inner ?? outer;
  return mapValues({ ...outer, ...inner }, (_, key) => merged(entryOf(outer, key), entryOf(inner, key)));
}

/** `text` is the document, and `read` gives a file of the project. The bibliographies are relative to the document. */
export function optionsOf(path: string, text: string, read: (path: string) => string | undefined): Options {
  const withIncluded = (dir: string, options: Options): Options[] => {
    const named = (key: string): string[] => [options[key] ?? []].flat().map((name) => posix.join(dir, String(name)));
    const bibliography = named("bibliography").map((file) =>
      posix.relative(`/a/b/${posix.dirname(path)}`, `/a/b/${file}`),
    );
    return [{ ...options, bibliography }, ...named("metadata-files").map((file) => parsed(read(file)))];
  };
  const layers = [
    ...foldersAbove(path).flatMap((dir) =>
      OPTION_FILES.flatMap((name) => withIncluded(dir, parsed(read(posix.join(dir, name))))),
    ),
    ...withIncluded(posix.dirname(path), parsed(FRONT_MATTER.exec(text)?.[1])),
  ].map((layer) => ({ ...layer, format: formatsIn(layer) }));
  // The innermost list of formats is the one that counts, and it takes the options of the outer ones.
  const names = Object.keys(layers.findLast(({ format }) => Object.keys(format).length > 0)?.format ?? {});
  const options = layers.reduce<unknown>(merged, {}) as Options;
  return { ...options, format: Object.fromEntries(names.map((name) => [name, formatsIn(options)[name]])) };
}

/** The keys under `crossref: custom`. */
export const ownKindsIn = ({ crossref }: Options): string[] =>
  [Object(crossref).custom ?? []].flat().map((kind) => String(kind?.key));

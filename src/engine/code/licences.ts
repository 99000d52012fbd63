// Code that is copied into a page must carry its authors' notices.

import { join } from "node:path";
import { groupBy } from "../../common/collections.ts";
import { namesIn } from "../files.ts";
import { type Probe, packageNameOf } from "./packages.ts";

/** A comment with the licence of each package in these folders. */
export function licencesOf(folders: Iterable<string>, read: Probe): string {
  const notices = [...folders].map((folder) => {
    const file = namesIn(folder).find((name) => /^licen[cs]e/i.test(name));
    const text = file
      ? String(read(join(folder, file)))
      : `Licence: ${JSON.parse(String(read(join(folder, "package.json")))).license}`;
    return { name: packageNameOf(folder), text: text.replace(/\s+/g, " ").trim() };
  });
  const paragraphs = [...groupBy(notices, ({ text }) => text)].map(
    ([text, same]) =>
      `${same
        .map(({ name }) => name)
        .sort()
        .join(", ")}: ${text}`,
  );
  if (paragraphs.length === 0) return "";
  return `/*! This script includes other people's code, under these terms.\n\n${paragraphs
    .sort()
    .join("\n\n")
    .replace(/\*\/|<\//g, (mark) => mark.split("").join(" "))}\n*/\n`;
}

import { isUtf8 } from "node:buffer";
import { fileError, UserError } from "../../common/errors.ts";
import { say } from "../../common/message.ts";
import type { Notice } from "../../common/notice.ts";
import { warningOf } from "../../common/notice.ts";
import { type InputFile, readingHint } from "../../config/read-options.ts";
import { bufferOf, startsWith } from "./file-kinds.ts";

const MARKS: [string, number[]][] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** UTF-16 without a mark shows itself by the zero byte in each Latin character. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, 200);
  const zeros = (parity: number): number => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  return zeros(1) > head.length / 4 ? "utf-16le" : zeros(0) > head.length / 4 ? "utf-16be" : undefined;
}

const UTF8_MARK = [0xef, 0xbb, 0xbf];

/** A text file as UTF-8, without a byte-order mark. Bytes that are not Unicode are read as Windows-1252, with a note. */
export async function asUtf8({ name, bytes }: InputFile, chosen: string | undefined, notes: Notice[]): Promise<Buffer> {
  const buffer = bufferOf(bytes);
  let encoding = MARKS.find(([, mark]) => startsWith(bytes, mark))?.[0] ?? chosen ?? unmarkedUtf16(bytes);
  if (!encoding) {
    if (isUtf8(buffer)) return startsWith(buffer, UTF8_MARK) ? buffer.subarray(UTF8_MARK.length) : buffer;
    refuseDamagedUtf8({ name, bytes });
    encoding = "windows-1252";
    const read = say`${name} is not UTF-8 and was read as Windows-1252. If names look wrong, use ${readingHint({ encoding: "NAME" })}.`;
    notes.push(warningOf("encoding-assumed", read, { file: name }));
  }
  const { default: iconv } = await import("iconv-lite");
  if (!iconv.encodingExists(encoding))
    throw new UserError(`${name}: the encoding "${chosen}" is unknown. Use a name such as windows-1250.`);
  return Buffer.from(iconv.decode(buffer, encoding).replace(/^ï»¿/, ""));
}

/** A file with sound UTF-8 letters and a stray byte is damaged. Read as a code page, every name in it would be garbled. */
function refuseDamagedUtf8({ name, bytes }: InputFile): void {
  const text = new TextDecoder().decode(bytes);
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  if (count(/[\u00a0-\u017f]/g) < count(/\ufffd/g)) return;
  const line = text.slice(0, text.indexOf("\ufffd")).split("\n").length;
  throw fileError(
    name,
    line,
    say`the file is UTF-8, but this line contains a byte that is not. Retype the line, or use ${readingHint({ encoding: "NAME" })}.`,
  );
}

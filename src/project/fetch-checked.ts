// Downloads a file that has no hash to check it by, and refuses what is plainly not the data.
import { messageOf, UserError } from "../common/errors.ts";
import { whole } from "../common/format.ts";
import { type Notify, warningOf } from "../common/notice.ts";
import { isPlainText } from "../inputs/cells/file-kinds.ts";
import { download, isOffline } from "../inputs/fetch/download.ts";

export const isAddress = (text: string): boolean => /^https?:\/\/\S+$/.test(text);

const WEB_PAGE =
  /^\s*(<\?xml[^>]*>\s*|<!--[\s\S]*?-->\s*)*<(!doctype\s+html|html|head|body|meta|title|script|form|h1|div|error)\b/i;

const endsLine = (byte: number | undefined): boolean => byte === 0x0a || byte === 0x0d;

/** A server may send a file that is still being written, and give its length rightly. */
function stopsInLine(bytes: Buffer, earlier: Buffer): boolean {
  if (!isPlainText(bytes) || bytes.includes(0) || endsLine(bytes.at(-1))) return false;
  const isStartOfEarlier = bytes.length < earlier.length && bytes.equals(earlier.subarray(0, bytes.length));
  return isStartOfEarlier ? !endsLine(earlier[bytes.length]) : endsLine(earlier.at(-1));
}

/** Throws unless `bytes` can be the next version of the file at `path`. `origin` names where they came from. */
export function refuseUnlessData(origin: string, bytes: Buffer, path: string, earlier?: Buffer): void {
  const refuse = (problem: string): never => {
    throw new UserError(`${origin} ${problem}`);
  };
  if (bytes.length === 0) refuse("is empty.");
  if (WEB_PAGE.test(bytes.subarray(0, 4096).toString()) && !/\.(html?|xml)$/i.test(path))
    refuse("is a web page, such as a login or an error page, and not data. Use the address of the file itself.");
  if (earlier && stopsInLine(bytes, earlier))
    refuse(`seems to be truncated: it stops in the middle of a line. If it is whole, save it as ${path} yourself.`);
}

/** The file at the first of `urls` that gives data. */
export async function fetchChecked(urls: readonly string[], path: string, earlier?: Buffer): Promise<Buffer> {
  if (isOffline()) throw new UserError(`Downloads are off, so ${urls[0]} cannot be had.`);
  const failures: string[] = [];
  for (const url of urls) {
    try {
      const bytes = await download(url).catch((error) => {
        throw new UserError(`${url} could not be downloaded: ${messageOf(error)}.`);
      });
      refuseUnlessData(url, bytes, path, earlier);
      return bytes;
    } catch (error) {
      failures.push(messageOf(error));
    }
  }
  throw new UserError(failures.join("\n"));
}

const MEGABYTE = 1024 * 1024;

/** A followed file is meant to be committed. */
export function warnIfTooLarge(path: string, { length }: { length: number }, notify: Notify): void {
  const message = `${path} has ${whole(length / MEGABYTE)} MB, and GitHub rejects a file of over 100 MB. Use a gzipped copy, or make it a pinned source, which is not committed.`;
  if (length > 100 * MEGABYTE) notify(warningOf("too-large-for-github", message, { file: path }));
}

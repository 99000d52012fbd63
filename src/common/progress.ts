// Long work says how far it is, and the command line may listen. Every bundle has its own copy of this file, so they
// meet in a channel of Node's. Nothing that is said here reaches an output.
import { channel } from "node:diagnostics_channel";

export interface Progress {
  doing: string;
  /** From 0 to 1; undefined if the work's size is not known. */
  share: number | undefined;
}

const CHANNEL = channel("demoscale:progress");

export const tellProgress = (doing: string, share?: number): void =>
  CHANNEL.publish({ doing, share } satisfies Progress);

export const onProgress = (listen: (progress: Progress) => void): void =>
  CHANNEL.subscribe((progress) => listen(progress as Progress));

// Long work says how far it is, and the command line may listen. Every bundle has its own copy of this file, so they
// meet in a channel of Node's. Nothing that is said here reaches an output.
import { channel } from "node:diagnostics_channel";

export interface BegunStage {
  name: string;
  description: string;
  position: number;
  count: number;
}

/** `share` runs from 0 to 1, and is undefined if the work's size is not known. A null stage ends the work. */
export type Progress = { stage: BegunStage | null } | { doing: string; share: number | undefined };

const CHANNEL = channel("demoscale:progress");

const publish = (progress: Progress): void => CHANNEL.publish(progress);

export const tellStageBegun = (stage: BegunStage): void => publish({ stage });

export const tellProgress = (doing: string, share?: number): void => publish({ doing, share });

export const endProgress = (): void => publish({ stage: null });

export const onProgress = (listen: (progress: Progress) => void): void =>
  CHANNEL.subscribe((progress) => listen(progress as Progress));

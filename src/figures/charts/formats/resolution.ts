import { crc32 } from "node:zlib";

const INCHES_PER_METRE = 1 / 0.0254;
/** The signature and the header chunk, after which the resolution goes. */
const HEADER_BYTES = 33;

/** The encoder records no resolution, so the pHYs chunk is added: pixels per metre across and down. */
export function withResolution(png: Buffer, dpi: number): Buffer {
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9);
  chunk.write("pHYs", 4);
  for (const offset of [8, 12]) chunk.writeUInt32BE(Math.round(dpi * INCHES_PER_METRE), offset);
  chunk[16] = 1;
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return Buffer.concat([png.subarray(0, HEADER_BYTES), chunk, png.subarray(HEADER_BYTES)]);
}

import { PACKAGE_VERSION } from './package-files';
import type { Report } from './report';
import { visibleJson } from '../base/diagnostics/render';

/** Raised when a member changes its meaning or goes; schemas/report.schema.json describes the format. */
const FORMAT_VERSION = 1;

export function receiptBytes({ now, files, ...outcome }: Report): Uint8Array {
  const receipt = { formatVersion: FORMAT_VERSION, flatwright: PACKAGE_VERSION, now, files, ...outcome };
  return Buffer.from(`${visibleJson(JSON.stringify(receipt, undefined, 2))}\n`);
}

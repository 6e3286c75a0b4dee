import { delimited } from './delimited';
import { fixed } from './fixed';
import type { Format } from './format';
import { json, jsonl } from './json';
import { xlsx } from './xlsx';
import { xml } from './xml';

/** The list of formats. The schema lists the same names. */
export const FORMATS = { fixed, delimited, json, jsonl, xlsx, xml } satisfies Record<string, Format>;

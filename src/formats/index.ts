import { delimited } from './delimited';
import { fixed } from './fixed';
import type { Format } from './format';
import { json, jsonl } from './json';
import { xlsx } from './xlsx';

/** The list of formats. The schema lists the same names. */
export const FORMATS = { fixed, delimited, json, jsonl, xlsx } satisfies Record<string, Format>;

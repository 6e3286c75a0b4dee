import { DELIMITED } from './delimited';
import { FIXED } from './fixed';
import { JSON_CASES } from './json';
import { MAINFRAME } from './mainframe';

export const CASES = { delimited: DELIMITED, fixed: FIXED, JSON: JSON_CASES, mainframe: MAINFRAME };

import type { InlineForms } from '../form';
import { CONTROL_FORMS } from './control';
import { CUT_FORMS } from './cut';
import { ENTRY_FORMS } from './entries';
import { FORMULA_FORMS } from './formula';
import { READ_FORMS } from './read';
import { WRITE_FORMS } from './write';

export const INLINE_FORMS: InlineForms = {
  ...CONTROL_FORMS,
  ...ENTRY_FORMS,
  ...FORMULA_FORMS,
  ...CUT_FORMS,
  ...READ_FORMS,
  ...WRITE_FORMS,
};

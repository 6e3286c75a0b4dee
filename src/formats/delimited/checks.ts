import { quoted } from '../../base/diagnostics/suggest';
import { phrase } from '../../base/diagnostics/phrase';
import { WHITESPACE } from '../../language/layout/format';
import type { Resolution } from '../../language/layout/resolution';

export function check(resolution: Resolution): void {
  const { model } = resolution.layout;
  const { qualifier = '"' } = model;
  const property = model.terminator === undefined ? 'delimiter' : 'terminator';
  if (qualifier !== 'none' && model[property]?.includes(qualifier)) {
    const message = `the ${property} ${quoted(model[property])} holds the qualifier`;
    const hint = phrase`choose another qualifier, or set ${{ qualifier: 'none' }}`;
    resolution.error(model, property, 'conflicting-properties', message, hint);
  }
  if (model.delimiter === WHITESPACE && (model.endmark ?? model.continuation) !== undefined) {
    const message = phrase`${{ delimiter: WHITESPACE }} cannot be used with endmark or continuation`;
    resolution.error(
      model,
      'delimiter',
      'conflicting-properties',
      message,
      'name the one character that parts the values',
    );
  }
  if (model.newline === 'none' && (model.terminator ?? model.endmark) === undefined) {
    const message = phrase`with ${{ newline: 'none' }}, nothing shows where a delimited record ends`;
    resolution.error(model, 'newline', 'conflicting-properties', message, 'use terminator in place of delimiter');
  }
}

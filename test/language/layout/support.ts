import { FORMATS } from '../../../src/formats';
import { expect } from 'vitest';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { resolveLayout } from '../../../src/language/layout/resolve';

export const field = (code, properties = {}) => ({ kind: 'field', code, ...properties });
export const block = (properties, ...members) => ({ kind: 'fields', ...properties, members });
export const section = (code, properties, ...members) => ({ kind: 'section', code, ...properties, members });
export const group = (code, properties, ...children) => ({ kind: 'group', code, ...properties, children });

const cents = { type: 'Numeric', parse: () => null, format: () => '' };
const extensions = { types: new Map([['cents', cents]]), functions: new Map() };

export function resolve(side, properties, ...children) {
  const diagnostics = [];
  const context = {
    formats: FORMATS,
    limits: DEFAULT_LIMITS,
    extensions,
    report: (diagnostic) => diagnostics.push(diagnostic),
  };
  return { layout: resolveLayout({ format: 'fixed', ...properties, children }, side, context), diagnostics };
}

/** A layout that must have no mistakes. */
export function clean(side, properties, ...children) {
  const { layout, diagnostics } = resolve(side, properties, ...children);
  expect(diagnostics).toEqual([]);
  return layout;
}

/** The only section of such a layout. */
export const record = (side, properties, ...members) =>
  clean(side, properties, section('s', {}, ...members)).sections[0];

// Small conversions through the public interface, for cases that are data.
import { expect } from 'vitest';
import { convert, DataError, loadTemplate, TemplateError } from '../../src';

/** The default, and the slow path alone, which defines what everything means. */
const WAYS = [{}, { fastPath: false }];

export const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex').toUpperCase();
export const bytesOf = (digits: string) => Buffer.from(digits.replaceAll(' ', ''), 'hex');
export const jsonLines = (records: unknown[]) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

/** `{ size: 3 }` as `size="3"`. Text is taken to be attributes already. */
export function attributesOf(properties: string | object) {
  if (typeof properties === 'string') return properties;
  const escaped = (text) => text.replaceAll(/[&<"\p{Cc}]/gu, (character) => `&#${character.charCodeAt(0)};`);
  const given = Object.entries(properties).filter(([, value]) => value !== undefined);
  return given.map(([name, value]) => `${name}="${escaped(String(value))}"`).join(' ');
}

function failure(error) {
  if (!(error instanceof DataError || error instanceof TemplateError)) throw error;
  const errors = error.diagnostics.filter(({ severity }) => severity === 'error');
  return { errors, bytes: Buffer.alloc(0), warnings: [], isTemplateError: error instanceof TemplateError };
}

/** All that a user sees of a conversion. It must be the same on both paths. */
export async function outcomeOf(xml: string, input: string | Uint8Array, options = {}) {
  const template = await loadTemplate(xml, options).catch(failure);
  if ('errors' in template) return template;
  const { rejects } = options;
  const outcomes = [];
  for (const way of WAYS) {
    const success = ({ bytes, report, rejects }) => {
      const { warnings, records } = report;
      return { errors: [], bytes: Buffer.from(bytes), warnings, records, rejected: report.rejects, rejects };
    };
    outcomes.push(await convert(template, input, { ...way, rejects }).then(success, failure));
  }
  for (const outcome of outcomes.slice(1)) expect(outcome).toEqual(outcomes[0]);
  return outcomes[0];
}

/** The same fields and blocks, with only the properties that are named. */
export function reduced(xml: string, kept: string[]) {
  return xml.replaceAll(/ (\w+)="[^"]*"/g, (attribute, name) => (kept.includes(name) ? attribute : ''));
}

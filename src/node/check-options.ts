import { explainingFault } from '../base/diagnostics/fault';
import { DEFAULT_LIMITS, type Limits } from '../base/diagnostics/limits';
import { say, varies, type Audience } from '../base/diagnostics/phrase';
import { quoted, suggest } from '../base/diagnostics/suggest';
import { readOffset } from '../base/values/offset';
import { clockIn } from '../base/values/zones';
import type { Plan } from '../engine/plan/plan';
import { wrongCall, asWrongCall } from './failures';
import type { RunOptions } from './options';

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(\.\d{1,3})?\d*(Z|[+-]\d\d:?\d\d)?)?$/;

function checkCount(name: string, value: number | undefined, least: number): void {
  if (value === undefined || (Number.isSafeInteger(value) && value >= least)) return;
  throw wrongCall('invalid-option', `${name} must be a whole number of ${least} or more, not ${quoted(`${value}`)}`);
}

export function resolveLimits(given: Partial<Limits> = {}): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(limits, name)) {
      throw wrongCall('unknown-limit', `there is no limit named ${quoted(name)}`, suggest(name, Object.keys(limits)));
    }
    checkCount(`the limit ${name}`, value, 1);
    if (value !== undefined) limits[name as keyof Limits] = value;
  }
  return limits;
}

/** The time of a run as ISO text, with any offset that it has. */
export function resolveNow(now: string | Date = new Date()): string {
  const text = now instanceof Date && !Number.isNaN(now.getTime()) ? now.toISOString() : String(now);
  const [, date, time = '00:00', seconds = ':00', fraction = '.', offset = ''] = ISO_TIME.exec(text) ?? [];
  const clock = `${date}T${time}${seconds}`;
  const parsed = new Date(`${clock}Z`);
  if (
    Number.isNaN(parsed.getTime()) ||
    !parsed.toISOString().startsWith(clock) ||
    (offset && readOffset(offset) === undefined)
  ) {
    throw wrongCall('invalid-option', `now is ${quoted(text)}, which is not a time`, 'write it as 2026-01-31T18:30:00');
  }
  return (Number(`0${fraction}`) === 0 ? clock : clock + fraction.padEnd(4, '0')) + offset;
}

/** That time as the template's formulas and file names see it. */
export function clockFor({ model }: Plan, now: string, zone: string | undefined): string {
  return explainingFault(asWrongCall, () => clockIn(now, zone ?? model.zone));
}

export function resolveParameters(params: RunOptions['params'] = {}): Record<string, string> {
  const texts = Object.entries(params).map(([code, value]) => {
    if (['string', 'number', 'bigint', 'boolean'].includes(typeof value)) return [code, String(value)] as const;
    const hint = 'give a date as text, such as "2026-01-31"';
    throw wrongCall('invalid-option', `the parameter ${quoted(code)} must be text, a number or a boolean`, hint);
  });
  return Object.fromEntries(texts);
}

export function checkOptions(options: RunOptions, keepsRejects: boolean, audience?: Audience): void {
  checkCount('threads', options.threads, 1);
  checkCount('maxRejects', options.maxRejects, 0);
  checkCount('expectedSize', options.expectedSize, 0);
  checkCount('expectedRecords', options.expectedRecords, 0);
  if (typeof (options.strict ?? false) !== 'boolean')
    throw wrongCall('invalid-option', `strict must be true or false, not ${quoted(String(options.strict))}`);
  if (options.sha256 !== undefined && !/^[\da-f]{64}$/i.test(options.sha256)) {
    throw wrongCall('invalid-option', `sha256 must be 64 hex digits, not ${quoted(String(options.sha256))}`);
  }
  if (options.maxRejects !== undefined && !keepsRejects) {
    const hint = say(varies('add --rejects FILE', { library: 'set the option rejects' }), audience);
    throw wrongCall('invalid-option', 'rejects are limited, but have nowhere to go', hint);
  }
}

import type { Balance } from '../../engine/execute/job';
import type { Report } from '../../node/report';
import type { Messages } from './messages';

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function balance({ read, converted, filtered, rejected }: Balance<number | string>): string {
  return `${read} read = ${converted} converted + ${filtered} filtered + ${rejected} rejected`;
}

export function conversionSummary({ records, files }: Report): string {
  const { read, written, filtered, rejected, skipped } = records;
  const target = files.outputs.length === 1 ? files.outputs[0]!.name : counted(files.outputs.length, 'file');
  const counts = `${counted(read, 'record')} read, ${written} written, ${filtered} filtered, ${rejected} rejected`;
  return `${files.input.name} -> ${target}: ${counts}${skipped > 0 ? `; ${counted(skipped, 'line')} skipped` : ''}`;
}

/** Warnings and the reasons for rejects, then the summary, then what `--verbose` adds. */
export function showReport(messages: Messages, report: Report, summary: string): void {
  messages.diagnostics([...report.warnings, ...report.rejects]);
  const truncated = report.truncations.reduce((sum, { count }) => sum + count, 0);
  const { warnings: _warnings, rejects: _rejects, ...data } = report;
  messages.result(truncated > 0 ? `${summary}; ${counted(truncated, 'value')} truncated` : summary, data);
  for (const section of report.sections) messages.detail(`section ${section.code}: ${balance(section)}`);
  for (const { code, records } of report.inputs ?? [])
    messages.detail(`input ${code}: ${records.read} read, ${records.matched} matched, ${records.unmatched} unmatched`);
  for (const amount of report.amounts) messages.detail(`amount ${amount.field}: ${balance(amount)}`);
  for (const { field, formula, verified, unverified } of report.controls) {
    messages.detail(`control ${field} = ${formula}: ${verified} verified, ${unverified} unverified`);
  }
  for (const { field, count } of report.truncations) messages.detail(`${field}: ${counted(count, 'value')} truncated`);
  const reason = report.singleThreadReason === undefined ? '' : `, since ${report.singleThreadReason}`;
  messages.detail(
    `${report.passes === 1 ? '1 pass' : `${report.passes} passes`} on ${counted(report.threads, 'thread')}${reason}`,
  );
}

// One run: what went wrong or what was delivered, in words, with its files.
import type { Diagnostic } from '../../../../base/diagnostics/diagnostic';
import type { Report } from '../../../../node/report';
import type { RunRecord } from '../../log/run-record';
import type { ServiceParts } from '../parts';
import { fault, markup, page, result, section, table, time, type Content } from './markup';
import { canRetry, keptFiles, keptJson } from './run-files';

const BALANCE = ['Read', 'Converted', 'Filtered out', 'Rejected'];

function receiptOf({ sections, amounts, controls }: Report): Content {
  const rows = [
    ...sections.map((each) => ({ ...each, name: `${each.code} records` })),
    ...amounts.map((each) => ({ ...each, name: `sum of ${each.field}` })),
  ];
  const checked = controls.map(({ field, formula, verified, unverified }) => [field, formula, verified, unverified]);
  return [
    section(
      'Receipt',
      table(
        ['', ...BALANCE],
        rows.map(({ name, read, converted, filtered, rejected }) => [name, read, converted, filtered, rejected]),
      ),
    ),
    checked.length > 0 ? section('Controls', table(['Field', 'Must equal', 'Verified', 'Not verified'], checked)) : '',
  ];
}

/** Only one who has shown the token sees the file's values, and gets its files. */
export async function runPage(parts: ServiceParts, run: RunRecord, hasToken: boolean): Promise<string> {
  const { file, route, template, started, records, outputs = [], folder } = run;
  const showsValues = hasToken || parts.configuration.log.values;
  const receipt = showsValues ? await keptJson<Report>(run, 'receipt.json') : undefined;
  const reason = showsValues ? await keptJson<{ diagnostics: Diagnostic[] }>(run, 'reason.json') : undefined;
  const faults = reason?.diagnostics ?? (receipt ? [...receipt.rejects, ...receipt.warnings] : run.faults);
  const files = hasToken ? await keptFiles(run) : [];
  const download = (name: string): Content =>
    markup`<p><a href="file?name=${encodeURIComponent(name)}">${name}</a></p>`;
  return page(file, '../../', [
    markup`<div><h1>${file}: ${result(run)}</h1><small>${route === undefined ? 'Uploaded' : `Route ${route}`}, template ${template}, started ${time(started)} UTC.</small></div>`,
    faults.length > 0 ? section('Faults', faults.map(fault)) : '',
    hasToken && canRetry(parts, run)
      ? markup`<form method="post" action="retry"><button>Try again</button><small>Puts the same file back in the inbox, for when the template or the settings have been mended.</small></form>`
      : '',
    receipt
      ? receiptOf(receipt)
      : records &&
        section('Records', table(BALANCE, [[records.read, records.converted, records.filtered, records.rejected]])),
    outputs.length > 0
      ? section(
          'Outputs',
          table(
            ['Name', 'Bytes', 'SHA-256'],
            outputs.map(({ name, size, sha256 }) => [name, size, sha256]),
          ),
        )
      : '',
    folder &&
      section('Files', [
        files.map(download),
        markup`<small>Kept in ${folder}.${hasToken ? '' : ' Set http.token to see the values, download the files or try again here.'}</small>`,
      ]),
  ]);
}

// The JUnit XML that CI servers read: a suite for each template.
import { visible } from '../../base/diagnostics/render';
import { append } from '../../engine/collections';
import { describeCoverage, renderGaps, renderReasons } from './render-results';
import type { CasesReport } from './results';

interface Entry {
  name: string;
  seconds: number;
  failure?: { type: string; message: string; lines: string[] };
}

/** XML cannot hold controls or half a character, even escaped. */
function escape(text: string): string {
  return visible(text)
    .replace(/\p{Cs}|[\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function counts(entries: Entry[]): string {
  const time = entries.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  return `tests="${entries.length}" failures="${entries.filter(({ failure }) => failure).length}" errors="0" time="${time}"`;
}

function testCase(template: string, { name, seconds, failure }: Entry): string {
  const start = `    <testcase classname="${escape(template)}" name="${escape(name)}" time="${seconds.toFixed(3)}"`;
  if (!failure) return `${start}/>`;
  const body = failure.lines.map(escape).join('\n');
  return `${start}>\n      <failure type="${escape(failure.type)}" message="${escape(failure.message)}">${body}</failure>\n    </testcase>`;
}

/** With `minCoverage`, each template's coverage is a test too. */
export function toJunit({ cases, coverage }: CasesReport, minCoverage: number | undefined): string {
  const suites = new Map<string, Entry[]>();
  for (const { template, name, seconds, status, diagnostics } of cases) {
    const first =
      status === 'failed' ? (diagnostics.find(({ severity }) => severity === 'error') ?? diagnostics[0]) : undefined;
    append(suites, template, {
      name,
      seconds,
      failure: first && { type: first.code, message: first.message, lines: renderReasons(diagnostics) },
    });
  }
  for (const each of minCoverage === undefined ? [] : coverage) {
    const failure = {
      type: 'low-coverage',
      message: describeCoverage(each, minCoverage),
      lines: renderGaps(each.gaps),
    };
    append(suites, each.template, {
      name: '(coverage)',
      seconds: 0,
      failure: each.percent < minCoverage! ? failure : undefined,
    });
  }
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="flatwright" ${counts([...suites.values()].flat())}>`,
    ...[...suites].flatMap(([template, entries]) => [
      `  <testsuite name="${escape(template)}" ${counts(entries)}>`,
      ...entries.map((entry) => testCase(template, entry)),
      '  </testsuite>',
    ]),
    '</testsuites>\n',
  ].join('\n');
}

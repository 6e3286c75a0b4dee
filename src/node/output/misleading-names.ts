import { extname } from 'node:path';
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import type { Plan } from '../../engine/plan/plan-types';
import { plainName } from '../pgp/settings';

/** The formats that endings promise to the programs that open them. Others, such as .txt, promise nothing. */
const PROMISED = new Map(Object.entries({ xlsx: 'xlsx', xls: 'xlsx', xml: 'xml', json: 'json', jsonl: 'json' }));

/** The name of an output never chooses its format, which is easily forgotten. */
export function misleadingNames({ outputs }: Plan, paths: readonly string[]): Diagnostic[] {
  return outputs.flatMap(({ layout: { format } }, index): Diagnostic[] => {
    const ending = extname(plainName(paths[index]!).replace(/\.gz$/i, '')).slice(1).toLowerCase();
    const promised = PROMISED.get(ending);
    if (!promised || promised === PROMISED.get(format.extension)) return [];
    const message = `${paths[index]} is named as ${ending}, but the template writes format="${format.name}"`;
    const hint = `end the name in .${format.extension}, or set format="${promised}" on the template's output`;
    return [{ severity: 'warning', code: 'misleading-name', message, hint }];
  });
}

import { Fault } from '../../../../base/diagnostics/fault';
import type { RouteSettings } from '../configuration/configuration';
import type { Outbox } from './boxes';

/** `orders.csv.pgp` becomes `orders-2.csv.pgp`, so that it still matches what a consumer looks for. */
function numbered(name: string, number: number): string {
  return name.replace(/(?:\.[^.]*)?(?:\.gz)?(?:\.(?:pgp|gpg|asc))?$/i, (ending) => `-${number}${ending}`);
}

/** The names under which the outputs will appear. Throws a `Fault` if one is taken and must not be changed. */
export async function chooseNames(
  wanted: string[],
  outbox: Outbox,
  existing: RouteSettings['existing'],
): Promise<string[]> {
  if (existing === 'overwrite') return wanted;
  const chosen = new Set<string>();
  for (const name of wanted) {
    let choice = name;
    for (let number = 2; chosen.has(choice) || (await outbox.has(choice)); number++) {
      if (existing === 'fail') {
        const hint =
          'deliver the input again when that is gone; or put {run} in outputName, or set existing to "number"';
        throw new Fault('output-exists', `its output ${name} is already in ${outbox.place}`, { hint });
      }
      choice = numbered(name, number);
    }
    chosen.add(choice);
  }
  return [...chosen];
}

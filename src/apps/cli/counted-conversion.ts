// `convert --state`, which is loaded only when it is asked for.
import { basename, resolve } from 'node:path';
import { ifPossible, systemFailure } from '../../node/failures';
import { fileEndpointsOfEach } from '../../node/file-endpoints';
import type { Destination } from '../../node/output/destination';
import { runPaths } from '../../node/output/file-names';
import type { Endpoints } from '../../node/run';
import { countingOf, HeldCounters } from '../server/shared/counters';
import type { ConversionFlags } from './conversion';
import type { CommandContext } from './define-command';
import type { Runner } from './each-input';

/** Ties the counters to the output that is shown first: a pipe if there is one, else the first file. */
function watching(endpoints: Endpoints, counters: HeldCounters): Endpoints {
  const outputs: Destination[] = [];
  let preparing: Promise<void> | undefined;
  const witness = (): { temporary?: string } =>
    outputs.every(({ temporary }) => temporary !== undefined) ? { temporary: resolve(outputs[0]!.temporary!) } : {};
  return {
    ...endpoints,
    async output(name, delivery) {
      const destination = await endpoints.output(name, delivery);
      const [flush, discard] = [destination.flush?.bind(destination), destination.discard?.bind(destination)];
      outputs.push(destination);
      return Object.assign(destination, {
        flush: () => (preparing ??= counters.prepare(witness())).then(flush),
        discard() {
          if (!outputs.some(({ leaked }) => leaked)) ifPossible(() => counters.cancel());
          discard?.();
        },
      });
    },
  };
}

export function withCounters(
  { flags, signal }: CommandContext<ConversionFlags>,
  state: string,
  runner: Runner,
): Runner {
  return async (template, endpoints, settings, input) => {
    const { plan, path } = template.contents;
    const counting = countingOf(plan.model);
    if (counting.counters.length === 0) return runner(template, endpoints, settings, input);
    const now = settings.now as string;
    const place = { state, template: basename(path!).replace(/\.xml$/i, ''), signal };
    return HeldCounters.during(place, [counting, { params: flags.param, now, zone: settings.zone }], (counters) => {
      const { params } = counters;
      // A counter may stand in the name of a file.
      const paths = { ...runPaths(plan, input, { ...flags, param: params }, now), inputs: flags.input };
      const [named] = fileEndpointsOfEach(template, [paths]);
      return runner(template, watching(named!, counters), { ...settings, params }, input, counters);
    }).catch((error: unknown) => {
      throw systemFailure(error, `keep the counters in ${state}`);
    });
  };
}

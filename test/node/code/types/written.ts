// Compiled by published.test.ts, against what `flatwright types` writes.
import { loadLayout } from 'flatwright';
import type { Bai } from './bai.js';
import { same } from './inferred.js';
import type { Nacha } from './nacha.js';
import type { OddNames } from './odd.js';

const nacha = await loadLayout<Nacha>('nacha');
const parsed = await nacha.parse('');
await nacha.generate(parsed);
await nacha.generate(nacha.records(''));
// @ts-expect-error a misspelt field
console.log(parsed.batch[0]?.payment[0]?.entry.Amuont);
// @ts-expect-error the header cannot be left out
await nacha.generate({ batch: [] });

const bai = await loadLayout<Bai>('bai2');
await bai.generate(await bai.parse(''));

same<OddNames['parsed']['a b'], { 'due date': string | null; '007': boolean | null; list: (string | null)[] }>();
same<OddNames['parsed']['a-b'][number], { block1: { n: string }[] }>();

// Sends many uploads at once, checks every answer, and prints the service's peak memory. It needs Linux.
//   node test/apps/soak/uploads.mjs [UPLOADS=50] [MEGABYTES=20]
import { equal } from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { Readable } from 'node:stream';
import { createSite, inputOf, outputOf } from './site.mjs';

const [uploads = 50, megabytes = 20] = process.argv.slice(2).map(Number);
const RECORDS = 4000;
const chunks = Math.ceil((megabytes * 1e6) / inputOf(0, RECORDS).length);
const service = createSite({ http: { port: 0 } }).serve();
await service.until(() => service.said.includes('serving'));
const peak = () => Math.round(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${service.child.pid}/status`))[1] * 1.024e-3);

async function upload(number, count) {
  const sending = request(`${/http:\S+/.exec(service.said)}/convert/acme`, { method: 'POST', agent: false });
  Readable.from(Array(count).fill(Buffer.from(inputOf(number, RECORDS)))).pipe(sending);
  const [response] = await once(sending, 'response');
  equal(response.statusCode, 200);
  const [got, wanted, piece] = [createHash('sha256'), createHash('sha256'), outputOf(number, RECORDS)];
  for await (const chunk of response) got.update(chunk);
  for (let index = 0; index < count; index++) wanted.update(piece);
  equal(got.digest('hex'), wanted.digest('hex'));
}

await upload(0, 1);
const resting = peak();
await Promise.all(Array.from({ length: uploads }, (_, number) => upload(number, chunks)));
console.log(
  `${uploads} uploads of ${megabytes} MB at once, all right: peak memory ${peak()} MB (${resting} MB before)`,
);
service.child.kill();
await service.ended;

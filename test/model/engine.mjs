// The built library, through its public interface alone. Small files would never meet a chunk's end or a second thread,
// so a case with `megabytes` has its records spread over that many, with comment lines between them.
import { convert, DataError, TemplateError } from '../../dist/index.mjs';

const CHUNK = 512 * 1024;
const LONGEST_COMMENT = 64 * 1024;

/** After the first two lines, half is comments. In the other half, each of a few chunks ends within a record. */
function spread(input, megabytes) {
  const lines = input.split(/(?<=\n)/).map((line) => Buffer.from(line));
  const [parts, chunks] = [[], megabytes * 2];
  let [length, comments] = [0, 0];
  const add = (bytes) => (length += parts[parts.push(bytes) - 1].length);
  const fillTo = (end) => {
    for (; end - length > 1; comments++) {
      const size = Math.min(end - length, LONGEST_COMMENT);
      add(Buffer.alloc(size, '#').fill('\n', size - 1));
    }
  };
  lines.splice(0, 2).forEach(add);
  const perChunk = Math.max(2, Math.ceil(lines.length / (chunks / 2)));
  for (let chunk = chunks / 2; chunk <= chunks; chunk++) {
    const next = lines.splice(0, perChunk);
    fillTo(chunk * CHUNK - Math.floor((next[0]?.length ?? 0) * ((chunk % 5) / 4)));
    next.forEach(add);
  }
  return { bytes: Buffer.concat(parts), comments };
}

// V8 counts each machine's memory in full, and would collect the whole heap for every six of them. So a case gets those
// of the cases before it, wiped.
const [usedMemories, spareMemories] = [[], []];
WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
  construct(Memory, [limits]) {
    const spare = spareMemories.pop();
    const fits = spare?.buffer.byteLength === limits.initial * 65536;
    if (fits) new Uint8Array(spare.buffer).fill(0);
    usedMemories.push(fits ? spare : new Memory(limits));
    return usedMemories.at(-1);
  },
});

const sleep = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

/** The main thread would be done before a worker has started, so it is held up in the comments, longer each time. */
async function convertSpread(template, input, options, megabytes) {
  const { bytes, comments } = spread(input, megabytes);
  for (let pause = 10; ; pause *= 4) {
    const onProgress = (at) => at.pass === at.passes && at.bytes < bytes.length / 2 && megabytes > 32 && sleep(pause);
    const result = await convert(template, bytes, { ...options, threads: 2, onProgress });
    const { records, singleThreadReason } = result.report;
    records.skipped -= comments;
    if (megabytes <= 32 || !/is small/.test(singleThreadReason) || pause > 100) return result;
  }
}

export async function convertByEngine({ template, input, options, megabytes, warmUp }) {
  process.env.FLATWRIGHT_WARM_UP = warmUp;
  spareMemories.push(...usedMemories.splice(0));
  try {
    const all = { ...options, receipt: true };
    const converting = megabytes ? convertSpread(template, input, all, megabytes) : convert(template, input, all);
    const { outputs, rejects = [], report } = await converting;
    return { outputs, rejects: Buffer.from(rejects).toString(), receipt: report };
  } catch (error) {
    if (error instanceof TemplateError) return { refusal: error.diagnostics.find((each) => each.severity === 'error') };
    if (error instanceof DataError) return { failure: error.message, code: error.diagnostics[0].code };
    return { crash: error.stack };
  }
}

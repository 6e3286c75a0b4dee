// Whole conversions of small inputs.
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect } from 'vitest';
import { convert, convertStream, DataError, loadTemplate, TemplateError } from '../../../src/index';

/** A template that copies the fields of one detail section. */
export function copying(input: string, fields: string, output = 'format="csv" delimiter="|"', section = '') {
  const codes = [...fields.matchAll(/<field code="([^"]+)"/g)].map(([, code]) => `<field code="${code}"/>`);
  return `<setting ver="1.0">
    <input ${input}><section code="row" isdetail="true" ${section}>${fields}</section></input>
    <output ${output}><section code="out" isdetail="true">${codes.join('')}</section></output>
  </setting>`;
}

/** The first diagnostic of a conversion that must be refused. */
export async function refused(template, input, options = {}) {
  const error = await convert(template, input, options).then(
    ({ text }) => expect.unreachable(`it gave ${text}`),
    (thrown) => thrown,
  );
  if (!(error instanceof DataError || error instanceof TemplateError)) throw error;
  return error.diagnostics[0];
}

export function chunksOf(bytes: Uint8Array, size: number) {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );
}

/** All that a user sees of a conversion whose input comes in these chunks. */
export async function streamed(template, chunks: Iterable<Uint8Array>, options = {}) {
  const stream = convertStream(template, options);
  const source = Readable.from(chunks);
  try {
    const text = (await buffer(source.pipe(stream))).toString();
    const { warnings, records } = await stream.report;
    return { text, warnings, records };
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    return { faults: error.diagnostics };
  } finally {
    source.destroy();
  }
}

/** The outcome, which must be the same whatever the chunks are. */
export async function atAnyChunkSize(source, input: string | Uint8Array, sizes = [1, 7]) {
  const [template, bytes] = [await loadTemplate(source), Buffer.from(input)];
  const whole = await streamed(template, [bytes]);
  for (const size of sizes) expect(await streamed(template, chunksOf(bytes, size))).toEqual(whole);
  return whole;
}

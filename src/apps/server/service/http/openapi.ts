import { PACKAGE_VERSION } from '../../../../node/package-files';

const text = { type: 'string' };
const count = { type: 'integer' };
const file = { schema: { type: 'string', format: 'binary' } };
const named = (name: string): object => ({ $ref: `#/components/schemas/${name}` });
const list = (items: object): object => ({ type: 'array', items });
const object = (properties: object): object => ({ type: 'object', properties });
const json = (description: string, schema: object): object => ({
  description,
  content: { 'application/json': { schema } },
});
const refusal = (description: string): object => json(description, named('Failure'));
const inPath = (name: string): object => ({ name, in: 'path', required: true, schema: text });
const inQuery = (name: string, description: string, schema: object = text): object => ({
  name,
  in: 'query',
  description,
  schema,
});
const header = (description: string): object => ({ description, schema: text });

function get(operationId: string, summary: string, responses: object, more: object = {}): object {
  return { get: { operationId, summary, responses: { ...responses, default: refusal('Refused.') }, ...more } };
}

export const STATUSES = ['converted', 'rejects', 'skipped', 'failed'];

const SCHEMAS = {
  Diagnostic: object({
    severity: { type: 'string', enum: ['error', 'warning', 'note'] },
    code: text,
    message: text,
    place: object({ file: text, line: count, column: count }),
    field: text,
    hint: text,
  }),
  Failure: object({ code: text, message: text, diagnostics: list(named('Diagnostic')) }),
  Health: object({ status: { type: 'string', enum: ['ok', 'held-up', 'stopping'] } }),
  Template: object({
    name: text,
    version: text,
    valid: { type: 'boolean' },
    parameters: list(object({ code: text, type: text, default: text })),
    outputs: list(object({ code: text, format: text, split: { type: 'boolean' } })),
    faults: list(named('Diagnostic')),
  }),
  Run: object({
    id: text,
    route: text,
    via: { type: 'string', enum: ['folder', 'sftp', 'http'] },
    template: text,
    templatesVersion: text,
    file: text,
    sha256: text,
    started: { type: 'string', format: 'date-time' },
    milliseconds: count,
    status: { type: 'string', enum: STATUSES },
    records: object({ read: count, converted: count, filtered: count, rejected: count, written: count }),
    outputs: list(object({ name: text, size: count, sha256: text })),
    faults: list(named('Diagnostic')),
    folder: text,
  }),
};

const CONVERT = {
  operationId: 'convert',
  summary: 'Convert a file. The answer begins only when the whole conversion has ended.',
  parameters: [
    inPath('name'),
    inQuery('name', "The input's name; one that ends in .gz is unpacked."),
    inQuery('param', 'CODE=VALUE, for a parameter of the template.', list(text)),
    inQuery('now', 'The clock, as 2026-01-31T18:30:00.'),
    inQuery('sha256', 'The digest that the body must have, in hex.'),
  ],
  requestBody: { required: true, content: { 'application/octet-stream': file } },
  responses: {
    200: {
      description: 'The whole output, or a zip file if the template can write several.',
      headers: {
        'Flatwright-Run': header("The run's id."),
        'Flatwright-Records': header('Records read, written and filtered.'),
        'Flatwright-Warnings': header('The number of warnings.'),
        'Flatwright-Truncated': header('The number of values that were truncated.'),
        'Content-Digest': header('The SHA-256 digest of a single output.'),
      },
      content: { '*/*': file },
    },
    400: refusal('The query or a parameter is wrong.'),
    404: refusal('There is no such template.'),
    413: refusal('The upload is too large.'),
    415: refusal('The body is not the file itself.'),
    422: refusal('The data is wrong.'),
    503: refusal('Too many uploads are under way.'),
    default: refusal('Refused, or the template or the system is at fault.'),
  },
};

export function openApi(needsToken: boolean): object {
  const filters = [inQuery('status', 'Only runs that ended so.'), inQuery('route', 'Only those of this route.')];
  const health = {
    200: json('It is serving, though something may be held up.', named('Health')),
    503: json('It is stopping.', named('Health')),
  };
  return {
    openapi: '3.0.3',
    info: { title: 'Flatwright', version: PACKAGE_VERSION },
    security: needsToken ? [{ token: [] }] : [],
    components: { schemas: SCHEMAS, securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
    paths: {
      '/convert/{name}': { post: CONVERT },
      '/templates': get('listTemplates', 'List the templates.', {
        200: json('The templates.', list(named('Template'))),
      }),
      '/runs': get(
        'listRuns',
        'List the latest runs.',
        { 200: json('The newest first.', list(named('Run'))) },
        {
          parameters: [...filters, inQuery('limit', 'The most to give; 100 by default.', count)],
        },
      ),
      '/runs/{id}': get(
        'getRun',
        'Get a run.',
        { 200: json('The run.', named('Run')) },
        { parameters: [inPath('id')] },
      ),
      '/runs/{id}/page': get(
        'getRunPage',
        "Get a run's page.",
        { 200: { description: 'In HTML.' } },
        { parameters: [inPath('id')] },
      ),
      '/runs/{id}/file': get(
        'getRunFile',
        'Get a file that is kept of a run. The service must have a token.',
        { 200: { description: 'Its bytes.' } },
        { parameters: [inPath('id'), inQuery('name', "Its name in the run's folder.")] },
      ),
      '/runs/{id}/retry': {
        post: {
          operationId: 'retryRun',
          summary: "Put a failed run's input back in its inbox. The service must have a token.",
          parameters: [inPath('id')],
          responses: { 303: { description: 'It is in the inbox.' }, default: refusal('Refused.') },
        },
      },
      '/health': get('getHealth', 'Tell whether anything is held up.', health, { security: [] }),
      '/metrics': get('getMetrics', 'Get metrics.', { 200: { description: 'In the text format of Prometheus.' } }),
      '/': get('getStatusPage', 'Get the status page.', { 200: { description: 'In HTML.' } }),
    },
  };
}

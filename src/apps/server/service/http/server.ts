import { createReadStream } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { basename, join } from 'node:path';
import { createSecureContext } from 'node:tls';
import { fastify, type FastifyInstance, type FastifyReply } from 'fastify';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { diagnosticsOf } from '../../../../base/diagnostics/errors';
import { visibleJson } from '../../../../base/diagnostics/render';
import { quoted } from '../../../../base/diagnostics/suggest';
import { errorCode, ifPossible, wrongCall, serviceFailure } from '../../../../node/failures';
import { secretBytes, secretText } from '../../../../node/secret';
import type { RunRecord } from '../../log/run-record';
import type { HttpSettings } from '../configuration/configuration';
import type { Monitor } from '../monitor';
import type { ServiceParts } from '../parts';
import { attachment, ConvertEndpoint, type ConvertRequest } from './convert-endpoint';
import { checkOwner, checkSender, checkToken, Refusal, statusOf } from './guard';
import { openApi, STATUSES } from './openapi';
import { PAGE_POLICY } from './markup';
import { keptFiles, retry } from './run-files';
import { runPage } from './run-page';
import { filtered, statusPage, type RunFilter } from './status-page';

const SHORTEST_TOKEN = 16;
const HEADERS = {
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
  'content-security-policy': PAGE_POLICY,
};
const HTML = 'text/html; charset=utf-8';
const RUNS_QUERY = {
  type: 'object',
  properties: {
    status: { enum: STATUSES },
    route: { type: 'string' },
    limit: { type: 'integer', minimum: 1, default: 100 },
  },
};

function addGauges(registers: Registry[], monitor: Monitor, uploads: () => number): void {
  const gauge = (name: string, help: string, collect: (own: Gauge) => void, labelNames: string[] = []): Gauge => {
    const own: Gauge = new Gauge({ name, help, labelNames, registers, collect: () => collect(own) });
    return own;
  };
  const waiting = (own: Gauge): void => {
    own.reset();
    for (const [route, count] of monitor.waiting) own.set({ route }, count);
  };
  gauge('flatwright_waiting_files', 'Files in the inbox at the last look.', waiting, ['route']);
  gauge('flatwright_problems', 'Routes and templates that are held up.', (own) => own.set(monitor.problems.size));
  gauge('flatwright_uploads', 'Uploads under way.', (own) => own.set(uploads()));
}

function createMetrics(monitor: Monitor, uploads: () => number): Registry {
  const registry = new Registry();
  const registers = [registry];
  const labelNames = ['template', 'route'];
  const describe = (name: string, help: string, ...more: string[]): ConstructorParameters<typeof Counter>[0] => {
    return { name: `flatwright_${name}`, help, labelNames: [...labelNames, ...more], registers };
  };
  const runs = new Counter(describe('runs_total', 'Runs, by how they ended.', 'status'));
  const records = new Counter(describe('records_total', 'Records of the runs that delivered.', 'kind'));
  const buckets = [0.1, 0.5, 2, 10, 60, 300, 1800];
  const seconds = new Histogram({
    name: 'flatwright_run_seconds',
    help: 'How long runs took.',
    labelNames,
    registers,
    buckets,
  });
  const name = 'flatwright_last_success_timestamp_seconds';
  const lastSuccess = new Gauge({ name, help: 'When a run last delivered.', labelNames, registers });
  addGauges(registers, monitor, uploads);
  collectDefaultMetrics({ register: registry });
  monitor.listeners.push(({ template, route = '', status, milliseconds, records: counts }) => {
    runs.inc({ template, route, status });
    seconds.observe({ template, route }, milliseconds / 1000);
    if (!counts) return;
    lastSuccess.setToCurrentTime({ template, route });
    for (const kind of ['read', 'written', 'filtered', 'rejected'] as const)
      records.inc({ template, route, kind }, counts[kind]);
  });
  return registry;
}

function sendFailure(thrown: unknown, reply: FastifyReply): void {
  const { statusCode = 500, message } = thrown as { statusCode?: number; message: string };
  const error = statusCode < 500 ? new Refusal(statusCode, 'wrong-request', message) : thrown;
  const diagnostics = diagnosticsOf(error);
  const status = statusOf(error);
  if (status === 401) reply.header('www-authenticate', 'Basic realm="Flatwright: the token is the password"');
  if (status === 503) reply.header('retry-after', 5);
  // What is left of the body is dropped, so that a client which sends it all first still gets the answer.
  reply.request.raw.resume();
  for (const name of ['content-length', 'content-digest', 'content-disposition']) reply.removeHeader(name);
  const { code, message: cause } = diagnostics[0]!;
  void reply.code(status).type('application/json').send({ code, message: cause, diagnostics });
}

function addViews(app: FastifyInstance, parts: ServiceParts): void {
  const { catalog, monitor, stopping } = parts;
  app.get('/health', (_, reply) => {
    const status = stopping.aborted ? 'stopping' : monitor.problems.size > 0 ? 'held-up' : 'ok';
    // One partner's trouble must not take every machine out of a load balancer.
    return reply.code(stopping.aborted ? 503 : 200).send({ status });
  });
  app.get('/templates', async () => {
    await catalog.refresh();
    return catalog.list().map(({ name, set, facts }) => {
      const faults = monitor.problems.get(`template ${name}`)?.faults;
      return {
        name,
        version: set.version,
        valid: !!facts,
        parameters: facts?.parameters,
        outputs: facts?.outputs,
        faults,
      };
    });
  });
}

function addRuns(app: FastifyInstance, parts: ServiceParts, hasToken: boolean): void {
  const { history } = parts.monitor;
  type Filter = { Querystring: RunFilter & { limit: number } };
  type OfRun = { Params: { id: string }; Querystring: { name?: string } };
  const withFilter = { schema: { querystring: RUNS_QUERY } };
  const runOf = ({ id }: OfRun['Params']): RunRecord => {
    const run = history.find(id);
    if (run) return run;
    throw new Refusal(
      404,
      'missing-run',
      `the run ${quoted(id)} is not among the latest`,
      'see the log and the archive',
    );
  };
  app.get<Filter>('/', withFilter, ({ query }, reply) => reply.type(HTML).send(statusPage(parts, query)));
  app.get<Filter>('/runs', withFilter, ({ query }) => filtered(history.latest(), query).slice(0, query.limit));
  app.get<OfRun>('/runs/:id', ({ params }) => runOf(params));
  app.get<OfRun>('/runs/:id/page', async ({ params }, reply) =>
    reply.type(HTML).send(await runPage(parts, runOf(params), hasToken)),
  );
  app.get<OfRun>('/runs/:id/file', async ({ params, query: { name = '' }, headers }, reply) => {
    checkOwner(headers, hasToken);
    const run = runOf(params);
    if (!(await keptFiles(run)).includes(name))
      throw new Refusal(404, 'wrong-request', 'the run has no file of this name');
    reply.header('content-disposition', attachment(basename(name))).type('application/octet-stream');
    return reply.send(createReadStream(join(run.folder!, name)));
  });
  app.post<OfRun>('/runs/:id/retry', async ({ params, headers }, reply) => {
    checkOwner(headers, hasToken);
    await retry(parts, runOf(params));
    return reply.redirect('../../', 303);
  });
}

function createApp({ token: secret, tls, timeoutSeconds }: HttpSettings): FastifyInstance {
  const token = secret && secretText(secret, 'the HTTP token');
  if (token !== undefined && token.length < SHORTEST_TOKEN) {
    const message = `the HTTP token has fewer than ${SHORTEST_TOKEN} characters`;
    throw wrongCall('weak-token', message, 'make one with openssl rand -hex 32');
  }
  const https = tls && {
    cert: secretBytes(tls.certificate, 'the certificate'),
    key: secretBytes(tls.key, 'the TLS key'),
  };
  if (https && !ifPossible(() => createSecureContext(https))) {
    const message = 'http.tls does not name a certificate and its private key';
    throw wrongCall('invalid-configuration', message, 'both must be PEM, and the key must have no passphrase');
  }
  const options = { connectionTimeout: timeoutSeconds * 1000, routerOptions: { maxParamLength: 1000 } };
  const app = fastify({ ...options, ...(https && { https }) }) as unknown as FastifyInstance;
  app.setReplySerializer((body) => visibleJson(JSON.stringify(body)));
  app.addHook('onRequest', async ({ headers, routeOptions }, reply) => {
    reply.headers(HEADERS);
    checkSender(headers, token !== undefined);
    if (token !== undefined && routeOptions.url !== '/health') checkToken(headers, token);
  });
  // Bodies are left as streams, whatever they say they are.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _body, done) => done(null));
  app.setErrorHandler((error, _, reply) => sendFailure(error, reply));
  app.setNotFoundHandler(() =>
    Promise.reject(new Refusal(404, 'wrong-request', 'there is nothing here', 'see /openapi.json')),
  );
  return app;
}

export async function startServer(
  parts: ServiceParts,
  settings: HttpSettings,
): Promise<{ url: string; close(): Promise<void> }> {
  const { host, port, tls, token } = settings;
  const app = createApp(settings);
  const endpoint = new ConvertEndpoint(parts, settings);
  const metrics = createMetrics(parts.monitor, () => endpoint.uploads);
  await endpoint.clear();
  addViews(app, parts);
  addRuns(app, parts, token !== undefined);
  app.post('/convert/:name', (request: ConvertRequest, reply) => endpoint.handle(request, reply).then(() => reply));
  app.get('/metrics', async (_, reply) => reply.type(metrics.contentType).send(await metrics.metrics()));
  app.get('/openapi.json', () => openApi(token !== undefined));
  await app.listen({ host, port }).catch((error: unknown) => {
    const hint = 'stop what uses the port, or change http.port or http.host';
    throw serviceFailure('cannot-listen', `cannot listen on ${host}:${port} (${errorCode(error)})`, hint);
  });
  const address = `${host.includes(':') ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`;
  const close = (): Promise<void> => {
    // A connection that turns idle after this would otherwise be kept alive.
    const sweeper = setInterval(() => app.server.closeIdleConnections(), 100);
    return app.close().finally(() => clearInterval(sweeper));
  };
  return { url: `${tls ? 'https' : 'http'}://${address}`, close };
}

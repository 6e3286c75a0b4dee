import { Fault } from '../../base/diagnostics/fault';
import { TOKEN_HEADER, type DesignerRefusal, type Routes } from './messages';

/** Throws a Fault if the server refuses, or is gone. */
export async function askServer<Route extends keyof Routes>(
  token: string,
  route: Route,
  request: Parameters<Routes[Route]>[0],
): Promise<ReturnType<Routes[Route]>> {
  const headers = { [TOKEN_HEADER]: token, 'content-type': 'application/json' };
  const response = await fetch(`api/${route}`, { method: 'POST', headers, body: JSON.stringify(request) }).catch(() => {
    const hint = 'download the template to keep your work, then run flatwright design again';
    throw new Fault('no-server', 'the flatwright design command is no longer running', { hint });
  });
  if (response.ok) return (await response.json()) as ReturnType<Routes[Route]>;
  const { code, message, hint } = (await response.json()) as DesignerRefusal;
  throw new Fault(code, message, { hint });
}

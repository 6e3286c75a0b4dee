import { Fault } from '../../base/diagnostics/fault';
import { TOKEN_HEADER, type DesignerRefusal, type ServerCalls } from './messages';

/** Throws a Fault if the server refuses, or is gone. */
export async function askServer<Call extends keyof ServerCalls>(
  token: string,
  call: Call,
  request: Parameters<ServerCalls[Call]>[0],
): Promise<ReturnType<ServerCalls[Call]>> {
  const headers = { [TOKEN_HEADER]: token, 'content-type': 'application/json' };
  const response = await fetch(`api/${call}`, { method: 'POST', headers, body: JSON.stringify(request) }).catch(() => {
    const hint = 'download the template to keep your work, then run flatwright design again';
    throw new Fault('no-server', 'the flatwright design command is no longer running', { hint });
  });
  if (response.ok) return (await response.json()) as ReturnType<ServerCalls[Call]>;
  const { code, message, hint } = (await response.json()) as DesignerRefusal;
  throw new Fault(code, message, { hint });
}

// Work survives a reload. It is kept in the tab's own history entry, which can hold files and is gone with the tab.
import { editor, engine, now, project, setText } from './document';
import { change } from './guide/actions';
import { state, update, type State } from './state';

const KEPT = [
  ...['screen', 'job', 'guide', 'step', 'showsXml', 'path', 'spelling', 'saved'],
  ...['companions', 'sample', 'inputs', 'parameters', 'notes'],
] as const satisfies (keyof State)[];
const DELAY = 300;

interface Snapshot {
  state: Pick<State, (typeof KEPT)[number]>;
  xml: string;
}

let timer: ReturnType<typeof setTimeout> | undefined;

export function keepNow(): void {
  clearTimeout(timer);
  if (state.screen === 'loading') return;
  const kept = Object.fromEntries(KEPT.map((name) => [name, state[name]])) as Snapshot['state'];
  kept.guide &&= { ...kept.guide, review: undefined };
  try {
    history.replaceState({ state: kept, xml: editor.state.doc.length > 0 ? project().xml : '' } satisfies Snapshot, '');
  } catch (error) {
    // Browsers limit its size and how often it is set. Leaving the page with work unsaved still asks first.
    if (!(error instanceof DOMException)) throw error;
  }
}

export function keepSoon(): void {
  clearTimeout(timer);
  timer = setTimeout(keepNow, DELAY);
}

/** False if there is nothing to take up. A template with no changes is left to be read afresh. */
export async function restoreWork(isServed: boolean): Promise<boolean> {
  const snapshot = history.state as Snapshot | null;
  if (!snapshot || snapshot.state.screen === 'welcome') return false;
  const { sample: file, screen, ...rest } = snapshot.state;
  const isReadable = await file
    ?.slice(0, 1)
    .arrayBuffer()
    .then(
      () => true,
      () => false,
    );
  const sample = isReadable ? file : undefined;
  if (screen === 'viewer' && !sample) return false;
  await engine.call('useSample', sample);
  const inspection = screen === 'viewer' ? await engine.call('inspect', sample!, now()) : undefined;
  update({ ...rest, sample, screen, inspection });
  if (snapshot.xml !== '') setText(snapshot.xml, false);
  if (screen === 'guide') change({});
  return !(isServed && snapshot.xml === rest.saved?.xml);
}

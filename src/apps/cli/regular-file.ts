import { wrongCall } from '../../node/failures';
import { statInput } from '../../node/input/file-input';

/** For a command that runs its input several times. */
export function requireRegularFile(path: string): void {
  if (path !== '-' && statInput(path).isFile()) return;
  throw wrongCall(
    'wrong-call',
    `${path === '-' ? 'standard input' : path} can be read only once`,
    'save it in a file, and name that',
  );
}

// Takes the place of Node's modules, and of the packages that need them. They are loaded on first use.
import { needsCommand } from './failure';

function refuse(): never {
  throw needsCommand();
}

module.exports = new Proxy({}, { get: refuse });

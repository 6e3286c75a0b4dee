// Takes the place of Node's modules, and of the packages that need them. They are loaded on first use, for workbooks.
import { Fault } from '../../diagnostics/fault';

function refuse(): never {
  throw new Fault('needs-command', 'a browser cannot read or write Excel workbooks', {
    hint: 'save the template and run flatwright convert; or design with a CSV export of the sheet',
  });
}

module.exports = new Proxy({}, { get: refuse });

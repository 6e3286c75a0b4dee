// Workbooks are the one format that needs Node. Its libraries load on first use, so other runs never pay for them.

export type Readable = import('node:stream').Readable;

export const loadBuffer = (): typeof import('node:buffer') => require('node:buffer');
export const loadSaxes = (): typeof import('saxes') => require('saxes');
export const loadStream = (): typeof import('node:stream') => require('node:stream');
export const loadYauzl = (): typeof import('yauzl') => require('yauzl');
export const loadYazl = (): typeof import('yazl') => require('yazl');
export const loadZlib = (): typeof import('node:zlib') => require('node:zlib');

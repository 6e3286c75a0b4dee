// Writing a workbook needs Node. The libraries load on first use, so other runs never pay for them.

export const loadBuffer = (): typeof import('node:buffer') => require('node:buffer');
export const loadSaxes = (): typeof import('saxes') => require('saxes');
export const loadStream = (): typeof import('node:stream') => require('node:stream');
export const loadFflate = (): typeof import('fflate') => require('fflate');
export const loadYazl = (): typeof import('yazl') => require('yazl');

// Modules of Node that cost start-up time, loaded by the first run that needs them.
export const loadCrypto = (): typeof import('node:crypto') => require('node:crypto');
export const loadOs = (): typeof import('node:os') => require('node:os');
export const loadStream = (): typeof import('node:stream') => require('node:stream');
export const loadZlib = (): typeof import('node:zlib') => require('node:zlib');
export const loadThreads = (): typeof import('node:worker_threads') => require('node:worker_threads');
